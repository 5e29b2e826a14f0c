// A part whose loads rise together, for the studies that follow it as it yields or cracks.
import type { Chart } from '../../../common/blocks';
import { InputError } from '../../../common/errors';
import { listOf } from '../../../common/format';
import { axes, axisNames, perAxis, product, type Axis } from '../../../common/geometry';
import type { EngineSegment, MeanState, PartOnCells, PartWorks } from '../../../engine/protocol/load-jobs';
import type { SpecimenSpec } from '../../core/study';
import { loadCasesOf } from './conditions';
import type { HeldPart } from './held-part';
import type { Conditions } from './inputs';
import { checkInputs } from './refusals';
import { solidsOf } from '../failure/plain-model';
import { elasticConstants } from '../failure/resistance';

/** One step of a part's curve. */
export interface Travel {
  /** In mm: that of the fixture that moves, or the one on which the loads do their work. */
  displacement: number;
  /** In N. Of loads without a resultant, such as a torque, it is the sum of their sizes over the surface. */
  force: number;
  /** The multiple of the given loads, or else of the given displacement. */
  factor: number;
}

/** The whole scan, in place of the box inside its specimen. Throws for whatever stops such a study. */
export function specOfPart(conditions: Conditions, spec: SpecimenSpec): SpecimenSpec {
  checkInputs(conditions, spec);
  const cases = [...new Set(conditions.loads.flatMap((load) => load.case ?? []))].map((name) => `"${name}"`);
  if (cases.length > 1)
    throw new InputError(
      'several-cases',
      `This study follows one load case, but its loads name ${listOf(cases)}. Make a study for each.`,
    );
  return { ...spec, from: [0, 0, 0], size: spec.whole?.size ?? spec.size };
}

/** As the engine takes the part, and what stands for that among the inputs of a step. */
export function partOnCells(
  { model, solid, settings }: HeldPart,
  conditions: Conditions,
): { part: PartOnCells; identity: unknown } {
  const [[live], [keyed]] = [loadCasesOf(conditions, settings.live), loadCasesOf(conditions, settings.keyed)];
  const { volume, spacing } = model.grid;
  return { part: { conditions: live.conditions, volume, spacing }, identity: [solid.key, keyed.conditions] };
}

/** The axis along which the part is mostly pulled or pushed. */
export function mainAxisOf({ fixtures, loads }: Conditions): Axis {
  const vectors = [
    ...loads.flatMap(({ force, bearing, gravity }) => [force ?? bearing ?? gravity ?? [0, 0, 0]]),
    ...fixtures.map(({ displacement = {} }) => axisNames.map((axis) => displacement[axis] ?? 0)),
  ];
  const sizes = perAxis((axis) => Math.max(...vectors.map((vector) => Math.abs(vector[axis]))));
  return [...axes].reverse().reduce((most, axis) => (sizes[axis] > sizes[most] ? axis : most));
}

/** Up to a multiple of the loads; or if `isPushed`, of the displacement that they cause while all is elastic. */
export function partSegment(multiple: number, steps: number, seconds: number, isPushed = false): EngineSegment {
  const unit = (entry: number): number[] => [0, 1, 2, 3, 4, 5].map((other) => Number(other === entry));
  const end = [multiple, multiple, 0, 0, 0, 0];
  return { held: [0, ...(isPushed ? [1] : []), 2, 3, 4, 5].map(unit), strain: end, stress: end, steps, seconds };
}

export function hasResultant({ resultant, spread }: PartWorks): boolean {
  return resultant > 0.3 * spread;
}

export function travelOf({ strain, stress }: MeanState, works: PartWorks, { fixtures }: Conditions): Travel {
  const { moved, loaded, coupling, resultant, spread } = works;
  if (loaded > 0) {
    const force = hasResultant(works) ? resultant : spread;
    return {
      displacement: (strain[1] * loaded + strain[0] * coupling) / force,
      force: stress[1] * force,
      factor: stress[1],
    };
  }
  const given = Math.max(
    ...fixtures.map(({ displacement = {} }) => Math.hypot(...Object.values(displacement).map((part) => part ?? 0))),
  );
  return { displacement: strain[0] * given, force: (stress[0] * moved) / given, factor: strain[0] };
}

/** The root mean square strain of the solid under the given loads, if all of it were the stiffest material. */
export function usualStrain({ moved, loaded }: PartWorks, { solid, solids, specimen }: HeldPart): number {
  const young = Math.max(...solidsOf({ phases: solids }).map(({ material }) => elasticConstants(material).young));
  return Math.sqrt((moved + loaded) / (young * solid.value.voxels * product(specimen.spacing)));
}

export function travelChart(travel: Pick<Travel, 'displacement' | 'force'>[]): Chart {
  const points = [{ displacement: 0, force: 0 }, ...travel].map(({ displacement, force }): [number, number] => [
    displacement,
    force,
  ]);
  return {
    ...{ kind: 'chart', title: 'Force and displacement', x: { label: 'Displacement, mm' }, y: { label: 'Force, N' } },
    series: [{ name: 'Computed', points }],
  };
}
