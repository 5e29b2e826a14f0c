// The progress and the failure of the two studies that solve a convex problem by splitting.
import { formatNumber } from '../../../common/format';
import { clamp } from '../../../common/geometry';
import type { ProgressListener } from '../../../common/progress';
import type { Bracket, SplittingEvent } from '../../../engine/protocol/crack-jobs';
import type { Outcome } from '../../core/study';

/** `names` has an entry for each solve of the job. */
export function reportSplitting(
  task: string,
  names: string[],
  report: ProgressListener,
): (event: SplittingEvent) => void {
  let fraction = 0;
  return ({ load, iteration, residual, error }) => {
    // The error falls about as fast as the iterations rise, and the solve ends near 0.2 %.
    if (iteration > 20) fraction = Math.max(fraction, (load + clamp(2e-3 / (error ?? 1), 0, 0.9)) / names.length);
    const series = names.length > 3 ? 'Residual' : names[load];
    const shown = residual && (load === 0 || names.length <= 3);
    report({
      task: `${task} ${names[load]}`,
      fraction,
      iteration: shown ? { series, number: iteration, residual } : undefined,
    });
  };
}

export async function timed<Value>(work: () => Promise<Value>): Promise<{ solves: Value; seconds: number }> {
  const started = performance.now();
  return { solves: await work(), seconds: (performance.now() - started) / 1000 };
}

export function notConverged(solves: Bracket[], seconds: number): Outcome<never> | undefined {
  const failed = solves.find(({ converged }) => !converged);
  if (!failed) return undefined;
  const cause =
    failed.residual === null
      ? 'The solve met a number that is not finite. Check the sizes of the material values.'
      : `The solve did not converge in ${failed.iterations} iterations: its residual is ${formatNumber(failed.residual, 2)}. Raise maxIterations, or allow a larger tolerance.`;
  return {
    status: 'not-converged',
    seconds,
    warnings: [cause],
    iterations: solves.map(({ iterations }) => iterations),
    residuals: solves.map(({ residual }) => residual),
  };
}
