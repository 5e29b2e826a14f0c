import { EngineProcess } from './engine-process';

/** Enough for the layers of three slices at once. An idle engine holds next to no memory. */
const mostIdle = 6;

/** Engines that wait for their next job. */
export class ResidentEngines {
  private idle: EngineProcess[] = [];
  private closed = false;

  take(): EngineProcess {
    this.idle = this.idle.filter(({ alive }) => alive);
    return this.idle.pop() ?? new EngineProcess('resident');
  }

  giveBack(engine: EngineProcess): void {
    if (this.closed || this.idle.length >= mostIdle) engine.kill();
    else this.idle.push(engine);
  }

  close(): void {
    this.closed = true;
    for (const engine of this.idle.splice(0)) engine.kill();
  }
}
