// The pull by which pieces of a specimen stand in for its crack: up to the peak, and a little past it.
import { perAxis, voigtNames } from '../../../common/geometry';
import type { Specimen } from '../../core/study';
import { gradeCells } from '../../shared/failure/graded-cells';
import { solidsOf } from '../../shared/failure/plain-model';
import type { FailureTest, TrialPiece } from '../../shared/failure/trials';
import { gaugeOf, pointOf } from '../../shared/load/curve';
import { doubleProduct, engineSegments, fixedBy, listed } from '../../shared/load/path';
import { gradedSettings, gradingOf } from './graded';
import type { FractureInputs } from './inputs';
import { cellsInLength, type Parameters } from './models';
import { parametersOf } from './parameters';
import { pullUntilParted, scalesOf, type FracturePlan } from './plan';

/** The position of the peak among a trial's measures. The first is its modulus. */
export const peakMeasure = 1;
/** A run that has fallen to this share of its peak, and lost stiffness, will not pass that peak again. */
export const pastPeak = 0.8;

export function crackTest(inputs: FractureInputs, plan: FracturePlan, specimen: Specimen): FailureTest {
  const [solids, gauge, isDuctile] = [solidsOf(specimen), gaugeOf(plan.path), inputs.model === 'ductile'];
  const loaded = gauge.tensor.flatMap((part, entry) => (part === 0 ? [] : entry));
  const stressRatio = Object.fromEntries(loaded.map((entry) => [voigtNames[entry], gauge.tensor[entry]]));
  const reaches = plan.path.map(
    ({ strain, stress, extension }) => extension ?? doubleProduct(listed({ ...stress, ...strain }), gauge.tensor),
  );
  const sign = reaches.some((reach) => reach > 0) ? 1 : -1;
  // A metal's largest stress follows its flow stress, so its pull ends long before it tears.
  const path = pullUntilParted((strain) => ({ stressRatio, extension: sign * strain }), plan.onset, isDuctile).slice(
    0,
    isDuctile ? 4 : undefined,
  );
  const settings = { ...plan.settings, path: [], frames: 0, pastPeak, maxSteps: 600 };
  const parametersOn = ({
    grid: { cells, spacing },
    size,
    length,
  }: TrialPiece): Pick<Parameters, 'model' | 'resolved'> => {
    if (length === undefined) return { model: settings.model, resolved: plan.resolved };
    const scales = scalesOf(
      perAxis((axis) => size[axis] * spacing[axis]),
      cells,
    );
    const least = length === 'resolved' ? cellsInLength * scales.cell : 0;
    const own =
      inputs.length ??
      (length === 'own' && !plan.isGridBound ? Math.min(...plan.resolved.map((phase) => phase.length)) : undefined);
    return parametersOf({ ...inputs, length: own === undefined ? own : Math.max(own, least) }, solids, scales);
  };
  return {
    ...{ specimen, solids, loaded, cells: plan.cells, boundary: settings.boundary, fitted: ['stiffness', 'strength'] },
    identity: ['crack', settings, path, inputs.length, inputs.failureStrain, plan.resolved],
    async measure(piece, engine) {
      const { size, boundary, exponents, folder } = piece;
      const { model, resolved } = parametersOn(piece);
      const plain = { ...settings, model, boundary, path: engineSegments(path, fixedBy(boundary)) };
      const graded =
        exponents &&
        (await gradeCells(piece.grid, size, gradingOf(solids, resolved, loaded, exponents), folder, engine));
      const job = graded
        ? { ...gradedSettings(plain, graded.grades), grid: graded.grid }
        : { ...plain, grid: piece.grid };
      const { status, steps } = await engine.run('fracture', { ...job, folder });
      if (status !== 'parted' && !(isDuctile && status === 'finished')) return null;
      const points = steps.map((step) => pointOf(gauge, step));
      return [points[0][1] / points[0][0], Math.max(...points.map(([, stress]) => Math.abs(stress)))];
    },
  };
}
