// What a scan shows: which of its levels is empty, which is a holder, and what kind of specimen it holds.
import type { Answers, Doubt } from '../../common/doubts';
import type { StepRuntime } from '../../engine/step-runtime';
import type { GreyVolume } from '../../scans/import';
import { leastContrast, plainSurface, type GreyModel, type SurfaceSettings } from '../model/settings';
import { findBlemishes, labelsOf, surveyScan, type Survey } from '../model/survey';
import type { Shape } from '../operations/operation';
import { findPieces, findSurface } from '../surface';
import { findEmptyPhase } from './empty-phase';
import type { Examination } from './examination';
import { findHolder, findSleeve } from './holder';
import { chooseShape, type SpecimenKind } from './shape';

export interface Reading {
  /** The values of a label map. */
  labels?: number[];
  /** Left out for a label map. */
  survey?: Survey;
  /** Where it is the brightest, the scan must be inverted, and the rest of the reading does not hold. */
  empty: NonNullable<Answers['empty']>;
  model: GreyModel;
  specimen: SpecimenKind;
  surface: SurfaceSettings;
  /** The solid's share of that specimen. */
  solidShare: number;
  /** The share of the solid that lies under its outermost voxels. */
  coreShare: number;
  doubts: Doubt[];
}

/** With no more digits than the scan can tell. */
function modelOf({ levels, blur, noise }: Survey): GreyModel {
  const greys = levels.map(({ grey }) => grey);
  const step = 10 ** Math.floor(Math.log10((greys.length > 1 ? leastContrast(greys) : 20 * noise || 1) / 300));
  const rounded = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12));
  const [air, materials] = greys.length > 1 ? [rounded(greys[0]), greys.slice(1, 9)] : [undefined, greys];
  return { air, materials: materials.map(rounded), blur: Number(blur.toFixed(2)), noise: rounded(noise) };
}

export async function readScan(grey: GreyVolume & Shape, answers: Answers, runtime: StepRuntime): Promise<Reading> {
  const labels = await labelsOf(grey, runtime);
  const survey = labels ? undefined : await surveyScan(grey, runtime);
  // Any label but the least is solid, so the next one stands for them all.
  const [least, next] = labels ?? [];
  let model: GreyModel = survey
    ? modelOf(survey)
    : { air: next === undefined ? undefined : least, materials: [next ?? least], blur: 0, noise: 0 };
  const examination: Examination = { grey, answers, runtime, doubts: [] };
  const empty = model.air === undefined ? 'none' : await findEmptyPhase(model, labels, examination);
  const found = { labels, survey, empty, doubts: examination.doubts };
  if (empty === 'none') {
    const materials = [...(model.air === undefined ? [] : [model.air]), ...model.materials].slice(0, 8);
    // Outside the reconstruction circle there is no specimen, so the padding takes the part of the air.
    const padding = survey && (await findBlemishes(grey, runtime)).padding?.value;
    const air = typeof padding === 'number' && padding < materials[0] - 8 * model.noise ? padding : undefined;
    model = { ...model, air, materials };
  }
  if (model.air === undefined || empty === 'brightest')
    return { ...found, model, specimen: 'none', surface: plainSurface, solidShare: 1, coreShare: 1 };
  if (survey) model = await findHolder(model, survey.thinWall, examination);
  const surface = await findSurface(grey, model, runtime);
  const settings = { ...plainSurface, leftOut: await findSleeve(surface, examination) };
  const core = await findPieces(surface, { wanted: surface.solids, erode: true }, runtime);
  const coreShare = core.voxels / Math.max(1, surface.solidVoxels);
  return { ...found, model, coreShare, ...(await chooseShape(surface, settings, examination)) };
}
