import { formatSize, plural } from '../../../common/format';
import { product } from '../../../common/geometry';
import { conditionsOf, rangeOf, type Digest, type Measure } from '../../core/digest';
import type { CurveResult, LoadResult } from './result';

export function curveMeasures({
  peakStress,
  yieldStress,
  modulus,
  work,
  errorBudget = null,
}: CurveResult & Partial<Pick<LoadResult, 'errorBudget'>>): Measure[] {
  return [
    { title: 'Largest stress', unit: 'MPa', value: peakStress, range: rangeOf(errorBudget, 'peakStress') },
    { title: '0.2 % yield stress', unit: 'MPa', value: yieldStress, range: rangeOf(errorBudget, 'yieldStress') },
    { title: 'Modulus at the start', unit: 'MPa', value: modulus },
    { title: 'Work', unit: 'MJ/m³', value: work },
  ];
}

export const loadDigest: Digest<LoadResult> = {
  measures: curveMeasures,
  method: ({ steps, grid, boundary, finiteStrain, solver, tolerance }) => {
    const cells =
      product(grid.cells) === product(grid.voxels) ? 'voxels' : 'composite boxels (Keshav, Fritzen and Kabel 2023)';
    const iteration =
      solver === 'basic'
        ? 'the basic fixed point (Moulinec and Suquet 1998)'
        : "Newton's method, with conjugate gradients and an FFT preconditioner (Leuschner and Fritzen 2018)";
    return (
      `The load history was followed in ${plural(steps.length, 'step')} at ${finiteStrain ? 'finite' : 'small'} strain, on ${formatSize(grid.cells)} ${cells}, with ${conditionsOf(boundary)}. ` +
      `Each step was solved to a relative residual of ${tolerance} by ${iteration}.`
    );
  },
};
