import { formatDuration } from '../common/format';
import type { Progress } from '../common/progress';
import { secondsLeft } from '../common/time-left';

const barLength = 24;

/** A bar that redraws itself on a terminal. Into a file or pipe goes one line for each task. */
export class ProgressBar {
  private task = '';
  private fraction = 0;
  private started = 0;
  private drawn = 0;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {}

  readonly show = ({ task, fraction, provisional }: Progress): void => {
    if (provisional) {
      this.clear();
      this.stream.write(`${provisional}\n`);
      return;
    }
    const now = performance.now();
    const changed = task !== this.task;
    if (!fraction || fraction < this.fraction || this.fraction === 0) this.started = now;
    [this.task, this.fraction] = [task, fraction ?? 0];
    if (!this.stream.isTTY) {
      if (changed) this.stream.write(`${task}\n`);
      return;
    }
    if (!changed && now - this.drawn < 100) return;
    this.drawn = now;
    const left = secondsLeft((now - this.started) / 1000, fraction);
    const bar =
      fraction === undefined
        ? ''
        : `${'█'.repeat(Math.round(barLength * fraction)).padEnd(barLength, '░')} ${Math.round(100 * fraction)} %  `;
    const line = `${bar}${task}${left === undefined ? '' : `, about ${formatDuration(Math.ceil(left))} left`}`;
    this.stream.write(`\r\x1b[K${line.slice(0, (this.stream.columns || 80) - 1)}`);
  };

  clear(): void {
    if (this.stream.isTTY) this.stream.write('\r\x1b[K');
  }
}
