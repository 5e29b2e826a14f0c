import type { Progress } from '../common/progress';
import { secondsLeft } from '../common/time-left';
import type { Activity } from './state';

/** A chart needs no more points than this for each load case. */
const mostPoints = 400;

/** Gathers reports of progress into what the window shows. */
export class ActivityLog {
  current: Activity | null = null;
  private started = 0;

  add({ task, fraction, iteration, provisional, chart }: Progress): void {
    const before = this.current;
    const continues = before?.fraction !== undefined && fraction !== undefined && fraction >= before.fraction;
    if (!continues) this.started = performance.now();
    const residuals = continues ? before.residuals : {};
    if (iteration) {
      const points = [
        ...(residuals[iteration.series] ?? []),
        [iteration.number, iteration.residual] as [number, number],
      ];
      residuals[iteration.series] = points.length > mostPoints ? points.filter((_, point) => point % 2 === 0) : points;
    }
    this.current = {
      task,
      fraction,
      residuals,
      provisional: provisional ?? before?.provisional,
      chart,
      secondsLeft: secondsLeft((performance.now() - this.started) / 1000, fraction),
    };
  }
}
