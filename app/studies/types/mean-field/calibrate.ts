// Fits the three factors of the coated model, each to a full-field loading and unloading of its own.
import { InputError } from '../../../common/errors';
import { perAxis, sum, voigtNames, type Triple } from '../../../common/geometry';
import type { Coating } from '../../../engine/protocol/fast-jobs';
import type { MeanState } from '../../../engine/protocol/load-jobs';
import { cutBox } from '../../../imaging/solved-box';
import { rounded } from '../../../materials/fit-hardening';
import { symmetricProduct } from '../../../mechanics/tensors';
import type { Specimen, StudyContext } from '../../core/study';
import type { Constituent, Microstructure } from '../../shared/fast/microstructure';
import { cylinderAlong, nearestAxis } from '../../shared/fast/shape';
import { gaugeOf, pointOf } from '../../shared/load/curve';
import { loadInputs } from '../../shared/load/inputs';
import { engineSegments, type Segment } from '../../shared/load/path';
import { runLoadHistory } from '../../shared/load/run';
import { timed, type Timed } from '../../shared/timed';
import type { MeanFieldInputs } from './inputs';
import { setUp } from './models';

export interface Calibration {
  coating: Coating;
  /** For each factor's run, the root mean square misfit in stress over the largest stress. */
  misfits: Record<Factor, number>;
  /** To which the runs were loaded; for a shear, its angle. */
  strain: number;
  /** Whether they were solved on one cross-section. */
  onSection: boolean;
}

/** The two axes of the fibres' frame that each factor's load pairs. */
const loads = { normal: [0, 0], transverseShear: [0, 1], axialShear: [0, 2] };
type Factor = keyof typeof loads;

const factorRange = [0.5, 50];
/** The paper's runs end at about this many times the yield strain of the matrix. */
const yieldStrains = 5;
/** For a matrix that only creeps. */
const usualStrain = 0.01;

function thereAndBack(first: Triple, second: Triple, strain: number, time: number): Segment[] {
  const tensor = symmetricProduct(first, second).map((part) => (first === second ? 1 : 2) * Number(part.toFixed(6)));
  const stressRatio = Object.fromEntries(voigtNames.map((name, entry) => [name, tensor[entry]]));
  return [
    { stressRatio, extension: strain, steps: 15, time },
    { stressRatio, extension: strain / 2, steps: 5, time: time / 2 },
  ];
}

/** Golden-section search on a logarithmic scale, to a thousandth. */
async function minimise(cost: (value: number) => Promise<number>): Promise<{ value: number; cost: number }> {
  const golden = (3 - Math.sqrt(5)) / 2;
  const at = async (place: number): Promise<{ place: number; cost: number }> => ({
    place,
    cost: await cost(Math.exp(place)),
  });
  let [near, far] = factorRange.map(Math.log);
  let best = await at(near + golden * (far - near));
  while (Math.abs(far - near) > 1e-3) {
    const probe = await at(best.place + golden * (far - best.place));
    if (probe.cost < best.cost) [near, best] = [best.place, probe];
    else [near, far] = [probe.place, near];
  }
  return { value: rounded(Math.exp(best.place)), cost: best.cost };
}

/** Straight fibres along an axis need only one cross-section. */
async function sectionOf(specimen: Specimen, along: Triple, context: StudyContext): Promise<Specimen | undefined> {
  const across = nearestAxis(along);
  if (Math.abs(along[across]) < Math.cos(Math.PI / 90)) return undefined;
  const from = perAxis((axis) => (axis === across ? specimen.size[axis] >> 1 : 0));
  const size = perAxis((axis) => (axis === across ? 1 : specimen.size[axis]));
  return { ...specimen, size, blend: undefined, classes: await cutBox(specimen.classes, { from, size }, context) };
}

/** `time` is that of each loading, in s. */
export async function calibrate(
  inputs: MeanFieldInputs,
  { found, fibre, start, time }: { found: Microstructure; fibre: Constituent; start: Coating; time: number },
  context: StudyContext,
): Promise<Timed<Calibration>> {
  const { axes } = cylinderAlong(fibre.shape.axes[2]);
  const whole = await context.specimen();
  const section = fibre.continuous ? await sectionOf(whole, axes[2], context) : undefined;
  const { yieldStress, young } = found.matrix.material === 'void' ? {} : found.matrix.material;
  const strain = yieldStress && young ? (yieldStrains * yieldStress) / young : usualStrain;
  const calibration = {
    coating: start,
    misfits: {} as Calibration['misfits'],
    strain,
    onSection: section !== undefined,
  };
  let seconds = 0;
  for (const [factor, [first, second]] of Object.entries(loads) as [Factor, number[]][]) {
    const path = thereAndBack(axes[first], axes[second], strain, time);
    const { boundary, temperature } = inputs;
    const solved = await runLoadHistory(
      loadInputs.parse({ path, boundary, temperature, savedSteps: 0, errorBudget: false }),
      {
        ...context,
        specimen: () => Promise.resolve(section ?? whole),
      },
    );
    if (solved.status !== 'ok')
      throw new InputError('no-calibration', `A calibration run failed. ${solved.warnings[0]}`);
    const stresses = (steps: MeanState[]): number[] => steps.map((step) => pointOf(gaugeOf(path), step)[1]);
    const exact = stresses(solved.result.steps);
    const misfit = async (value: number): Promise<number> => {
      const { model } = setUp(inputs, found, { coating: { ...calibration.coating, [factor]: value } });
      const { converged, steps } = await context.engine.run('mean-field', {
        ...model,
        path: engineSegments(path),
        temperature,
      });
      const squares = stresses(steps).map((stress, step) => (stress - exact[step]) ** 2);
      // Too large a factor makes the model unstable, so a failure must send the search back down.
      return converged ? Math.sqrt(sum(squares) / exact.length) / solved.result.peakStress : 1e3 * value;
    };
    const identity = [setUp(inputs, found, { coating: calibration.coating }).model, path, temperature, exact, factor];
    const { value: fit } = await context.keep('coating-factor', identity, () => {
      context.report({ task: 'Fitting the coating' });
      return timed(minimise(misfit));
    });
    calibration.coating = { ...calibration.coating, [factor]: fit.value };
    calibration.misfits[factor] = fit.cost;
    seconds += solved.seconds + fit.seconds;
  }
  return { ...calibration, seconds };
}
