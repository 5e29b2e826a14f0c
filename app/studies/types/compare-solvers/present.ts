import type { Block, Chart, Figure } from '../../../common/blocks';
import { formatNumber, formatPercent, formatSize } from '../../../common/format';
import type { MethodChoice } from '../../shared/linear/methods';
import type { ComparedMethod, CompareResult } from './result';

type Iterate = ComparedMethod['history'][number];

/** Smaller errors would only flatten the chart. */
const leastShown = 1e-10;
const mostPoints = 300;

export function nameOf({ scheme, solver, hourglass, nyquist, aliases }: MethodChoice): string {
  const detail = hourglass ?? nyquist ?? aliases;
  return `${solver}, ${scheme}${detail === undefined ? '' : ` (${detail})`}`;
}

function errorOf({ modulus }: Iterate, { reference }: ComparedMethod): number | null {
  return reference ? Math.abs(modulus / reference - 1) : null;
}

function lineOf(
  name: string,
  { history }: ComparedMethod,
  against: 'iteration' | 'time',
  value: (iterate: Iterate) => number | null,
): Chart['series'] {
  const stride = Math.ceil(history.length / mostPoints);
  const points = history.flatMap((iterate, step): [number, number][] => {
    const shown = value(iterate) ?? 0;
    const isKept = shown > leastShown && (step % stride === 0 || step === history.length - 1);
    return isKept ? [[against === 'time' ? iterate.seconds : step + 1, shown]] : [];
  });
  return points.length > 0 ? [{ name, points }] : [];
}

function chartOf(title: string, against: 'iteration' | 'time', label: string, series: Chart['series']): Chart[] {
  const x = { label: against === 'time' ? 'Time (s)' : 'Iteration', logarithmic: true };
  return series.length > 0 ? [{ kind: 'chart', title, x, y: { label, logarithmic: true }, series }] : [];
}

/** Most methods keep two of the three laws exactly, and their residual tells the third. */
function readingCharts(method: ComparedMethod): Chart[] {
  if (!method.history.some(({ compatibility }) => (compatibility ?? 0) > leastShown)) return [];
  const laws = { equilibrium: 'Equilibrium', compatibility: 'Compatibility', materialLaw: 'Material law' };
  const series = (Object.keys(laws) as (keyof typeof laws)[]).flatMap((law) =>
    lineOf(laws[law], method, 'iteration', (iterate) => iterate[law]),
  );
  return chartOf(`The three errors of ${nameOf(method)}`, 'iteration', 'Relative energy', series).map((chart) => ({
    ...chart,
    detail: true,
  }));
}

function secondsOf({ history }: ComparedMethod): number {
  return history.at(-1)?.seconds ?? 0;
}

function rowOf(method: ComparedMethod): string[] {
  const { status, modulus, history } = method;
  if (status === 'refused') return [nameOf(method), 'refused', '–', '–'];
  const value = modulus === null ? 'not converged' : formatNumber(modulus, 7);
  return [nameOf(method), value, String(history.length), formatNumber(secondsOf(method), 2)];
}

function figuresOf(methods: ComparedMethod[]): Figure[] {
  const converged = methods.filter(({ status }) => status === 'converged');
  const figures: Figure[] = [
    { label: 'Converged', value: `${converged.length} of ${methods.length}`, note: 'methods' },
  ];
  if (converged.length === 0) return figures;
  const quickest = converged.reduce((best, method) => (secondsOf(method) < secondsOf(best) ? method : best));
  const values = converged.map(({ modulus }) => modulus ?? NaN);
  const spread = 1 - Math.min(...values) / Math.max(...values);
  return [
    ...figures,
    { label: 'Quickest', value: `${formatNumber(secondsOf(quickest), 2)} s`, note: nameOf(quickest) },
    { label: 'Spread', value: formatPercent(spread, 2), note: 'of their results' },
  ];
}

export function presentComparison({
  methods,
  property,
  direction,
  cells,
  boundary,
  tolerance,
}: CompareResult): Block[] {
  const lines = (
    against: 'iteration' | 'time',
    value: (iterate: Iterate, method: ComparedMethod) => number | null,
  ): Chart['series'] =>
    methods.flatMap((method) => lineOf(nameOf(method), method, against, (iterate) => value(iterate, method)));
  const term =
    property === 'stiffness' ? `Stiffness ${direction}${direction} (MPa)` : `Conductivity ${direction} (W/(m·K))`;
  return [
    { kind: 'figures', figures: figuresOf(methods) },
    {
      kind: 'table',
      title: 'Methods',
      columns: ['Solver, scheme', term, 'Iterations', 'Time (s)'],
      rows: methods.map(rowOf),
      note:
        `One load case on ${formatSize(cells)} cells with a ${boundary} boundary, to a residual of ${formatNumber(tolerance)}. ` +
        "Solvers on one scheme must agree. Schemes differ by the voxels' error. Each error below is from the solution of its own scheme.",
    },
    ...chartOf(
      'Residual',
      'iteration',
      'Relative residual',
      lines('iteration', ({ residual }) => residual),
    ),
    ...chartOf('Error', 'iteration', 'Relative error', lines('iteration', errorOf)),
    ...chartOf('Error against time', 'time', 'Relative error', lines('time', errorOf)),
    ...methods.flatMap(readingCharts),
  ];
}
