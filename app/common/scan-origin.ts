import { formatPercent } from './format';

interface Origin {
  name: string;
  simulated: boolean;
  design?: { description: string; relativeDensity: number };
}

/** The rows that tell a reader that a scan is no measurement. Nothing if it is one. */
export function generatedRows({ name, simulated, design }: Origin): string[][] | undefined {
  if (!design) return simulated ? [['Scan', `${name}: generated, not measured`]] : undefined;
  return [
    ['Scan', 'None. This is a design, not a measurement.'],
    ['Design', `${name}: ${design.description}`],
    ['Relative density', `${formatPercent(design.relativeDensity, 4)}, as the voxels hold it`],
  ];
}
