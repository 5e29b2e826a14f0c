import { formatSize, plural } from '../../../common/format';
import { product } from '../../../common/geometry';
import { conditionsOf, type Digest } from '../../core/digest';
import { describeCheck, fastMeasures } from '../../shared/fast/digest';
import { methodNames } from './inputs';
import type { ReducedResult } from './result';

const modeWords = {
  constant: '',
  linear: ', linear in the position',
  learned: ', taken from elastic solves with softened phases',
};

export const reducedDigest: Digest<ReducedResult> = {
  measures: fastMeasures,
  method: (result) => {
    const { steps, method, modes, shapes, subsets, training, grid, boundary } = result;
    const cells = product(grid.cells) < product(grid.voxels) ? 'boxels' : 'voxels';
    return (
      `The response to a load history of ${plural(steps.length, 'step')} was estimated by ${methodNames[method].toLowerCase()} transformation field analysis (Sepe et al. 2013). ` +
      `The inelastic strain had ${plural(modes, 'mode')} in ${plural(subsets, 'subset')}${modeWords[shapes]}. ` +
      `The model was trained by ${plural(training.solves, 'elastic solve')} on ${formatSize(grid.cells)} ${cells}, with ${conditionsOf(boundary)}. ` +
      describeCheck(result)
    );
  },
};
