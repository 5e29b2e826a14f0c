// Whether a scan holds a part, a porous body or a cut of material. They differ in which air counts as pores.
import type { Alternative } from '../../common/doubts';
import { formatPercent } from '../../common/format';
import { product } from '../../common/geometry';
import type { PieceList } from '../../engine/protocol/surface-jobs';
import { standsInAir } from '../hull';
import type { SurfaceSettings } from '../model/settings';
import { findEnvelope, findPart, supportsOf, type Envelope, type Part } from '../specimen';
import { findPieces, largestShare, type Surface } from '../surface';
import type { Examination } from './examination';

export type SpecimenKind = 'part' | 'auto' | 'none';

interface Choice {
  specimen: SpecimenKind;
  surface: SurfaceSettings;
  solidShare: number;
}

export const shapeAlternatives: Record<SpecimenKind, Alternative> = {
  part: { label: 'It is a part', answers: { specimen: 'part' } },
  auto: { label: 'It is a porous body', answers: { specimen: 'auto' } },
  none: { label: 'It is a cut of material', answers: { specimen: 'none' } },
};

/** Loops and pieces together. A machined part has a few, and a lattice, a foam or a powder has scores. */
const intricacy = { part: 9, between: 20, porous: 45 };
/** Of closed pores. With more, those that the surface cuts open matter too. */
const foamPorosity = 0.12;

function intricacyOf({ loops, pieces }: Part): number {
  return Math.max(0, loops) + pieces.count;
}

export function isIntricate(part: Part): boolean {
  return intricacyOf(part) >= intricacy.porous;
}

function doubtShape({ answers, doubts }: Examination, message: string, other: SpecimenKind): void {
  if (!answers.specimen) doubts.push({ code: 'specimen', message, alternatives: [shapeAlternatives[other]] });
}

/** The specimen reaches all six faces. Wide air among them is either outside a part, or a large pore. */
async function chooseForFullScan(surface: Surface, part: Part, examination: Examination): Promise<SpecimenKind> {
  const { grey, runtime } = examination;
  const [outside, closed] = [product(grey.size) - part.voxels, part.voxels - surface.solidVoxels];
  if (outside < 0.03 * product(grey.size) || outside < 2 * closed || intricacyOf(part) > intricacy.part) return 'none';
  // A few pores that are large for the scan, of which its faces cut some.
  const { largest } = await findPieces(surface, { wanted: [0], within: part }, runtime);
  if (outside < 8 * (largest.at(0)?.voxels ?? 0)) return 'none';
  const { value: faces } = await runtime.keep('faces', surface.key, () =>
    runtime.engine.run('faces', { classes: surface.classes }),
  );
  // The unit cell of a lattice.
  if (faces.every((axis) => axis.faces <= 1.5 * axis.neighbours + 0.002) && surface.solidVoxels < outside)
    return 'none';
  const share = formatPercent(outside / product(grey.size), 2);
  if (largestShare(part.pieces) > 0.95 && part.voxels > 0.25 * product(grey.size)) {
    const message = `The solid reaches every face of the scan, and ${share} of the scan is wide, open air. That was taken for the outside of a part. If it is pores, read the scan as a cut of material.`;
    doubtShape(examination, message, 'none');
    return 'part';
  }
  const message = `The solid reaches every face of the scan, so all the air was counted as pores. If it is the outside of a part, read the scan as a part.`;
  doubtShape(examination, message, 'part');
  return 'none';
}

/** Whether all that a dense body lacks of its envelope are pores like its others, which its surface has cut open. */
async function hasOnlyCraters(
  surface: Surface,
  part: Part,
  { openings }: Envelope,
  examination: Examination,
): Promise<boolean> {
  const pores = await findPieces(surface, { wanted: [0], within: part }, examination.runtime);
  if (openings.count < 2 || pores.count < 3 || 3 * pores.count < openings.count) return false;
  // A crater makes no loop, and a hole does.
  if (4 * part.loops > openings.count) return false;
  const widthOf = ({ largest }: PieceList): number => Math.max(...largest.flatMap(({ box }) => box.size));
  if (openings.largest[0].voxels > 4 * pores.largest[0].voxels || widthOf(openings) > 2.5 * widthOf(pores) + 4)
    return false;
  if (openings.voxels > 0.25 * pores.voxels) {
    const message = `The surface has dents of the size of the pores inside. They were taken for pores that it cuts open, and are ${formatPercent(openings.voxels / (openings.voxels + pores.voxels), 2)} of the porosity. If they belong to the shape, read the specimen as a part.`;
    doubtShape(examination, message, 'part');
  }
  return true;
}

/** Each hole of a sieve makes one loop, and is like the others. Open pores join into a network, or are craters with no loop. */
function isPerforated({ loops }: Part, { openings }: Envelope): boolean {
  const typical = openings.largest.at(Math.min(openings.largest.length, Math.max(0, loops)) >> 1)?.voxels ?? 0;
  return Math.abs((typical * loops) / openings.voxels - 1) < 0.3;
}

export async function chooseShape(
  surface: Surface,
  settings: SurfaceSettings,
  examination: Examination,
): Promise<Choice> {
  const { grey, runtime } = examination;
  const part = await findPart(surface, settings, grey, runtime);
  const solid = (await findPieces(surface, { wanted: surface.solids, within: part }, runtime)).voxels;
  const choice = (specimen: SpecimenKind, voxels: number, changed?: Partial<SurfaceSettings>): Choice => ({
    specimen,
    surface: { ...settings, ...changed },
    solidShare: Math.min(1, solid / voxels),
  });
  const whole = choice('none', product(grey.size));
  if (part.voxels === 0 || part.voxels === product(grey.size)) return whole;
  // A sparse felt of fibres may miss one face by chance, but then it runs out through the corners of the others.
  const clearFaces = part.pieces.faces.filter((share, side) => share < 0.005 && grey.size[side >> 1] > 1).length;
  const isClear = clearFaces > 1 || (clearFaces === 1 && part.voxels > 0.25 * product(grey.size));
  const isWide = Math.min(grey.size[0], grey.size[1]) >= 32;
  if (!isClear && !(isWide && standsInAir(await supportsOf(surface, surface.solids, part, runtime), grey.size)))
    return (await chooseForFullScan(surface, part, examination)) === 'part' ? choice('part', part.voxels) : whole;

  const envelope = await findEnvelope(surface, part, grey, runtime);
  const [count, density] = [intricacyOf(part), solid / envelope.voxels];
  const closed = 1 - solid / part.voxels;
  const isFoam =
    closed > foamPorosity && largestShare(await findPieces(surface, { wanted: [0], within: part }, runtime)) < 0.9;
  if (count > intricacy.part && !isFoam && density > 0.7 && isPerforated(part, envelope)) {
    const message = `The specimen has ${part.loops} separate holes right through it. They were taken to be designed, and lie outside, but any under five voxels wide count as defects. If they are pores, its porosity is ${formatPercent(1 - density, 2)}.`;
    doubtShape(examination, message, 'auto');
    return choice('part', part.voxels);
  }
  if (count < intricacy.between && !isFoam) {
    if (count > intricacy.part && density < 0.45) {
      const message = `The specimen was read as a part, so the air between its members is outside. If it is a lattice or a foam, that air is its porosity, of ${formatPercent(1 - density, 2)}.`;
      doubtShape(examination, message, 'auto');
    }
    return (await hasOnlyCraters(surface, part, envelope, examination))
      ? choice('auto', envelope.voxels)
      : choice('part', part.voxels);
  }
  const { hollow } = envelope;
  if (hollow.voxels > 0.03 * envelope.voxels) {
    const crackWidth = Math.min(120, 2 * Math.max(2, hollow.poreWidth));
    const message = `The specimen is porous, and has an opening far wider than its pores, such as a bore. Gaps over ${crackWidth} voxels wide were taken to be outside. If they are pores too, read it as a porous body in a convex envelope.`;
    doubtShape(examination, message, 'auto');
    return examination.answers.specimen === 'auto'
      ? choice('auto', envelope.voxels)
      : choice('part', envelope.voxels - hollow.voxels, { crackWidth });
  }
  if (count < intricacy.porous && density > 0.5 && !isFoam) {
    const message = `The specimen was read as a porous body, so all the air within its envelope is porosity. If its openings were designed, read it as a part, with ${formatPercent(closed, 2)} of closed pores.`;
    doubtShape(examination, message, 'part');
  }
  if (envelope.isLoose && !examination.answers.specimen) {
    const message =
      'The specimen does not fill its holder, so the air between the two was left out. If it is a loose bed in a tube, that air is porosity too, and adds some points.';
    examination.doubts.push({ code: 'specimen', message, alternatives: [] });
  }
  return choice('auto', envelope.voxels);
}
