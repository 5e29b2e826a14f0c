// Tubes, sleeves and mounts.
import { formatNumber, formatPercent } from '../../common/format';
import { axes, perAxis, product, type Box, type Triple } from '../../common/geometry';
import { tidy } from '../../common/units';
import { plainSurface, type GreyModel } from '../model/settings';
import { findHull, findPart, type Part } from '../specimen';
import { findPieces, findSurface, largestShare, type Surface } from '../surface';
import type { Examination } from './examination';
import { isIntricate } from './shape';

type Verdict = 'tube' | 'around' | 'beside';

/** Of the specimen's contrast. A tight sleeve that is paler than this is no coating. */
const mostForPolymer = 0.5;

/** The axes along which one box reaches beyond the other on both sides. */
function enclosingAxes(outer: Box, inner: Box): number {
  const end = ({ from, size }: Box, axis: number): number => from[axis] + size[axis];
  return axes.filter((axis) => outer.from[axis] < inner.from[axis] && end(outer, axis) > end(inner, axis)).length;
}

function boundsOf(boxes: Box[]): Box {
  const from = perAxis((axis) => Math.min(...boxes.map((box) => box.from[axis])));
  return {
    from,
    size: perAxis((axis) => Math.max(...boxes.map((box) => box.from[axis] + box.size[axis])) - from[axis]),
  };
}

/** A material that keeps out of the hull of all the others. `tube` is one that goes right round them, and is open at its ends. */
async function judge(surface: Surface, position: number, { grey, runtime }: Examination): Promise<Verdict | undefined> {
  const others = surface.solids.filter((other) => other !== position);
  const own = await findPieces(surface, { wanted: [position], erode: true }, runtime);
  if (own.largest.length === 0 || own.voxels < 0.004 * product(grey.size)) return undefined;
  const hull = await findHull(surface, others, undefined, grey, runtime);
  if (hull.voxels < 0.12 * surface.counts[position]) return undefined;
  const inside = await findPieces(surface, { wanted: [position], within: hull, erode: true }, runtime);
  const body = await findPieces(surface, { wanted: others, within: hull }, runtime);
  const keepsOut = inside.voxels < 0.03 * hull.voxels && inside.voxels < 0.2 * own.voxels;
  const isPotted = largestShare(body) > 0.9 && inside.voxels < 0.4 * own.voxels && body.voxels > 0.3 * hull.voxels;
  if (body.largest.length === 0 || !(keepsOut || isPotted)) return undefined;
  const boxes = (pieces: typeof own): Box =>
    boundsOf(pieces.largest.filter(({ voxels }) => voxels > 0.02 * pieces.largest[0].voxels).map(({ box }) => box));
  // Noise in a thin, tight sleeve grows spikes on the body, which would widen its box.
  const core = await findPieces(surface, { wanted: others, erode: true }, runtime);
  const enclosing = enclosingAxes(boxes(own), boxes(core.voxels > 0.75 * body.voxels ? core : body));
  const leavesScan = axes.some((axis) => boxes(own).size[axis] >= grey.size[axis] - 2);
  if (enclosing < 2) return keepsOut ? 'beside' : undefined;
  return keepsOut && (enclosing === 2 || leavesScan) && surface.counts[position] < 1.5 * hull.voxels
    ? 'tube'
    : 'around';
}

/** Whether a material lies on much of the rest's surface, and whether it has pores of its own. A mount rarely does either. */
async function inspect(
  surface: Surface,
  position: number,
  { grey, runtime }: Examination,
): Promise<{ isBonded: boolean; hasPores: boolean }> {
  const others = surface.solids.filter((other) => other !== position);
  const partOf = (solids: number[]): Promise<Part> => findPart({ ...surface, solids }, plainSurface, grey, runtime);
  // A bed or a foam leaves closed wedges of air along the wall of its tube.
  if (isIntricate(await partOf(others))) return { isBonded: false, hasPores: false };
  const coreOf = async (wanted: number[]): Promise<number> =>
    (await findPieces(surface, { wanted, erode: true }, runtime)).voxels;
  const [all, own, rest] = [await coreOf(surface.solids), await coreOf([position]), await coreOf(others)];
  const skin = surface.solidVoxels - surface.counts[position] - rest;
  const poresIn = async (solids: number[]): Promise<number> => {
    const within = await partOf(solids);
    const { largest, count } = await findPieces(surface, { wanted: [0], within }, runtime);
    // The gap between a sleeve and its specimen is no pore.
    return count - largest.filter(({ voxels, box }) => voxels < 0.1 * Math.max(...box.size) ** 3).length;
  };
  const isBonded = (all - own - rest) / 2 > 0.25 * skin;
  if (all - own - rest < 0.1 * skin) return { isBonded, hasPores: false };
  const [inAll, inRest] = [await poresIn(surface.solids), await poresIn(others)];
  return { isBonded, hasPores: inAll - inRest > 4 + 0.2 * inRest };
}

/** The model with the material at a position left out, if it is a holder. */
async function decide(
  model: GreyModel,
  surface: Surface,
  found: number,
  verdict: Verdict,
  examination: Examination,
): Promise<GreyModel> {
  const { answers, doubts } = examination;
  const holder = model.materials[found];
  const without = { ...model, holder, materials: model.materials.filter((level) => level !== holder) };
  if (answers.holder) return answers.holder === 'keep' ? model : without;
  const { isBonded, hasPores } = await inspect(surface, surface.solids[found], examination);
  const [air, share] = [model.air ?? 0, surface.counts[surface.solids[found]] / surface.solidVoxels];
  const isPolymer = holder - air < mostForPolymer * (without.materials[0] - air);
  if (verdict === 'tube' && !hasPores && (!isBonded || isPolymer)) return without;
  const isLeftOut = !hasPores && found === 0 && (verdict !== 'beside' || share < 0.5);
  const where = `The material at the grey value ${formatNumber(holder, 5)}, which is ${formatPercent(share, 2)} of the solid, lies ${verdict === 'beside' ? 'beside' : 'around'} the rest.`;
  doubts.push({
    code: 'holder',
    message: isLeftOut
      ? `${where} It was taken for a holder, and left out. If it belongs to the specimen, as a coating or a layer does, keep it.`
      : `${where} It was kept as a part of the specimen. If it is a mount or a sleeve, leave it out.`,
    alternatives: [
      isLeftOut
        ? { label: 'Keep it', answers: { holder: 'keep' } }
        : { label: 'Leave it out', answers: { holder: 'leave-out' } },
    ],
  });
  return isLeftOut ? without : model;
}

/** The model with its holder, if it has one. A `thinWall` that does not go round the rest is no phase either. */
export async function findHolder(
  model: GreyModel,
  thinWall: number | undefined,
  examination: Examination,
): Promise<GreyModel> {
  const { grey, answers, runtime } = examination;
  if (thinWall !== undefined && model.materials.length < 8) {
    const walled = { ...model, materials: [Number(thinWall.toPrecision(4)), ...model.materials] };
    const trial = await findSurface(grey, walled, runtime);
    const verdict = await judge(trial, 1, examination);
    if (verdict === 'tube' || verdict === 'around') return decide(walled, trial, 0, verdict, examination);
  }
  if (answers.holder === 'keep' || model.materials.length < 2) return model;
  const surface = await findSurface(grey, model, runtime);
  const verdicts: (Verdict | undefined)[] = [];
  for (const position of surface.solids) verdicts.push(await judge(surface, position, examination));
  // Two layers each keep out of the other. A mount is the darker.
  const verdict = (['tube', 'around', 'beside'] as const).find((own) => verdicts.includes(own));
  return verdict ? decide(model, surface, verdicts.indexOf(verdict), verdict, examination) : model;
}

/** A point in a loose tube of the specimen's own grey value, if there is one. */
export async function findSleeve(surface: Surface, { grey, answers, runtime, doubts }: Examination): Promise<Triple[]> {
  if (answers.holder === 'keep') return [];
  const { largest, voxels } = await findPieces(surface, { wanted: surface.solids }, runtime);
  const [first, second] = largest.filter((piece) => piece.voxels > 0.1 * voxels);
  if (!second) return [];
  const sleeve = [first, second].find((own) => enclosingAxes(own.box, (own === first ? second : first).box) >= 2);
  if (!sleeve || sleeve.voxels > 0.55 * product(sleeve.box.size)) return [];
  if (!answers.holder) {
    doubts.push({
      code: 'holder',
      message:
        'One piece of solid goes right round another without touching it. It was taken for a holder, and left out. If it belongs to the specimen, keep it.',
      alternatives: [{ label: 'Keep it', answers: { holder: 'keep' } }],
    });
  }
  return [perAxis((axis) => tidy((sleeve.voxel[axis] + 0.5) * grey.spacing[axis]))];
}
