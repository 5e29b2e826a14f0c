import { formatPercent, listOf, plural } from '../../../common/format';
import type { Digest } from '../../core/digest';
import { describeCheck, fastMeasures } from '../../shared/fast/digest';
import { describeShape } from '../../shared/fast/shape';
import type { MeanFieldResult } from './result';

function describeModel({ model, interaction, incompressible, calibration }: MeanFieldResult): string {
  return {
    'mori-tanaka': `the Mori–Tanaka scheme with ${interaction === 'kroner' ? "Kröner's" : 'the additive tangent'} interaction (Mercier et al. 2019)`,
    'coated-tfa': `the Mori–Tanaka scheme with transformation fields and a fictitious coating (Barral et al. 2019), whose factors were ${calibration ? 'fitted to three full-field runs on' : 'not fitted to'} the scan`,
    'porous-cyclic': 'the model of a porous von Mises solid with evolving pores (Cheng et al. 2017)',
    'second-order': `the ${incompressible ? 'incompressible' : 'compressible'} second-order estimate on the scan's Fourier spectrum (Lahellec et al. 2004)`,
  }[model];
}

export const meanFieldDigest: Digest<MeanFieldResult> = {
  measures: (result) => {
    const porosity = result.steps.at(-1)?.porosity;
    const pores = porosity === undefined ? [] : [{ title: 'Last porosity', unit: '%', value: 100 * porosity }];
    return [...fastMeasures(result), ...pores];
  },
  method: (result) => {
    const inclusions = result.inclusions.map(
      ({ name, fraction, shape }) =>
        `${formatPercent(fraction)} of ${name}${shape ? ` as ${describeShape(shape)}` : ''}`,
    );
    return (
      `The response to a load history of ${plural(result.steps.length, 'step')} was estimated by ${describeModel(result)}. ` +
      `The matrix was ${result.matrix}, with ${inclusions.length > 0 ? listOf(inclusions) : 'no inclusions'}. ` +
      describeCheck(result)
    );
  },
};
