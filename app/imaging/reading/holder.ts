// Tubes, sleeves and mounts.
import { formatNumber } from '../../common/format';
import { axes, perAxis, product, type Box, type Triple } from '../../common/geometry';
import { tidy } from '../../common/units';
import type { GreyModel } from '../model/settings';
import { findHull } from '../specimen';
import { findPieces, findSurface, largestShare, type Surface } from '../surface';
import type { Examination } from './reading';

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
async function judge(
  surface: Surface,
  position: number,
  { grey, workshop }: Examination,
): Promise<'tube' | 'around' | 'beside' | undefined> {
  const others = surface.solids.filter((other) => other !== position);
  const own = await findPieces(surface, { wanted: [position], erode: true }, workshop);
  if (own.largest.length === 0 || own.voxels < 0.004 * product(grey.size)) return undefined;
  const hull = await findHull(surface, others, undefined, grey, workshop);
  if (hull.voxels < 0.12 * surface.counts[position]) return undefined;
  const inside = await findPieces(surface, { wanted: [position], within: hull, erode: true }, workshop);
  const body = await findPieces(surface, { wanted: others, within: hull }, workshop);
  const keepsOut = inside.voxels < 0.03 * hull.voxels && inside.voxels < 0.2 * own.voxels;
  const isPotted = largestShare(body) > 0.9 && inside.voxels < 0.4 * own.voxels && body.voxels > 0.3 * hull.voxels;
  if (body.largest.length === 0 || !(keepsOut || isPotted)) return undefined;
  const boxes = (pieces: typeof own): Box =>
    boundsOf(pieces.largest.filter(({ voxels }) => voxels > 0.02 * pieces.largest[0].voxels).map(({ box }) => box));
  const enclosing = enclosingAxes(boxes(own), boxes(body));
  const leavesScan = axes.some((axis) => boxes(own).size[axis] >= grey.size[axis] - 2);
  if (enclosing < 2) return keepsOut ? 'beside' : undefined;
  return keepsOut && (enclosing === 2 || leavesScan) && surface.counts[position] < 1.5 * hull.voxels
    ? 'tube'
    : 'around';
}

/** The model with its holder, if it has one. A `thinWall` that is no tube is no phase either. */
export async function findHolder(
  model: GreyModel,
  thinWall: number | undefined,
  examination: Examination,
): Promise<GreyModel> {
  const { grey, answers, workshop, doubts } = examination;
  if (thinWall !== undefined && model.materials.length < 8) {
    const holder = Number(thinWall.toPrecision(4));
    const kept = { ...model, materials: [holder, ...model.materials] };
    if ((await judge(await findSurface(grey, kept, workshop), 1, examination)) === 'tube')
      return answers.holder === 'keep' ? kept : { ...model, holder };
  }
  if (answers.holder === 'keep' || model.materials.length < 2) return model;
  const surface = await findSurface(grey, model, workshop);
  const verdicts = [];
  for (const position of surface.solids) verdicts.push(await judge(surface, position, examination));
  // Two layers each keep out of the other. A mount is the darker.
  const found = [verdicts.indexOf('tube'), verdicts.indexOf('around'), verdicts.indexOf('beside')].find(
    (item) => item >= 0,
  );
  if (found === undefined) return model;
  const holder = model.materials[found];
  const isSmall = 2 * surface.counts[surface.solids[found]] < surface.solidVoxels;
  const isLeftOut = answers.holder === 'leave-out' || verdicts[found] !== 'beside' || (isSmall && found === 0);
  if (verdicts[found] !== 'tube' && !answers.holder) {
    const where = `The material at the grey value ${formatNumber(holder, 5)} lies ${verdicts[found]} the rest.`;
    doubts.push({
      code: 'holder',
      message: isLeftOut
        ? `${where} It was taken for a holder, and left out. If it belongs to the specimen, as a coating or a layer does, keep it.`
        : `${where} It was kept as a part of the specimen. If it is a mount, leave it out.`,
      alternatives: [
        isLeftOut
          ? { label: 'Keep it', answers: { holder: 'keep' } }
          : { label: 'Leave it out', answers: { holder: 'leave-out' } },
      ],
    });
  }
  return isLeftOut ? { ...model, holder, materials: model.materials.filter((level) => level !== holder) } : model;
}

/** A point in a loose tube of the specimen's own grey value, if there is one. */
export async function findSleeve(
  surface: Surface,
  { grey, answers, workshop, doubts }: Examination,
): Promise<Triple[]> {
  if (answers.holder === 'keep') return [];
  const { largest, voxels } = await findPieces(surface, { wanted: surface.solids }, workshop);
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
