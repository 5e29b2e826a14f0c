// The model of a scan and its specimen, in words. The report and the terminal list these rows.
import { describeModel } from '../common/scan-model';
import { formatNumber, formatPercent } from '../common/format';
import { product } from '../common/geometry';
import { isMasked, type Results } from '../project/runner';

const kinds: Partial<Record<string, string>> = {
  part: 'A part, with its bores and notches outside',
  auto: 'A porous body in its envelope',
  cylinder: 'A fitted cylinder',
  box: 'A fitted box',
  none: 'The scan, less what was erased',
};

export function modelRows({ scan, prepared, specimen, model }: Results): string[][] {
  const rows: string[][] = model ? describeModel(model, scan.lengthUnit) : [];
  if (!specimen) return rows;
  const volume = `${formatNumber(specimen.volume)} ${scan.lengthUnit === 'mm' ? 'mm³' : 'voxels'}`;
  if (!isMasked({ specimen, prepared }))
    return [...rows, ['Specimen', `A cut of material, which fills the scan: ${volume}.`]];
  const share = formatPercent(specimen.voxels / product(prepared.size));
  return [
    ...rows,
    ['Specimen', `${kinds[specimen.shape]}: ${volume}, or ${share} of that box. Outside air is in no fraction.`],
  ];
}
