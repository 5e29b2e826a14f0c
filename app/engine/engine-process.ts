// One running engine, and the lines that pass to and from it.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { createInterface } from 'node:readline';
import { InputError } from '../common/errors';
import { enginePath, mpiModulePath } from '../system/installation';
import type { Envelope, Failure } from './protocol/job';
import { launchOf, lossOfRank, type Ranks } from './ranks';

interface Line {
  event?: unknown;
  result?: unknown;
  error?: Failure;
}

const lessMemory = 'Close other programs, crop the scan or choose larger boxels.';

function failureOf({ kind, message }: Failure): Error {
  if (kind === 'input') return new InputError('engine-input', message);
  if (kind === 'memory') return new InputError('out-of-memory', `The engine ran out of memory. ${lessMemory}`);
  if (kind === 'disk')
    return new InputError(
      'file',
      `The disk is full (${message}). Free some space, or move the project to a larger disk.`,
    );
  return new Error(`The engine failed: ${message}`);
}

function crashOf(ending: string, output: string): Error {
  const causes: Record<string, string> = {
    SIGKILL: `The system does this when memory runs short. If it happens again: ${lessMemory.toLowerCase()}`,
    SIGBUS: 'This happens when the disk is full. Free some space and run again.',
    SIGILL: 'It was built for another processor. Delete the build folder and start again.',
  };
  return new Error(`The engine was stopped (${ending}). ${causes[ending] ?? `Run again. ${output}`.trim()}`);
}

/** A process that is killed may leave half a line. */
function parseLine(text: string): Line {
  try {
    return JSON.parse(text) as Line;
  } catch {
    return {};
  }
}

/** In ms. mpirun needs a moment to stop its ranks and remove their shared memory. */
const timeToStopRanks = 5000;

type Mode = 'supervised' | 'resident' | Ranks;

function start(mode: Mode): ChildProcessWithoutNullStreams {
  // Threads that spin for long at a barrier starve each other whenever another program wants a core.
  const env = { GOMP_SPINCOUNT: '3000', ...process.env };
  if (typeof mode === 'string') return spawn(enginePath, [`--${mode}`], { env, windowsHide: true });
  const launch = launchOf(mode);
  return spawn('mpirun', [...launch.words, enginePath, '--rank', mpiModulePath], { env: { ...env, ...launch.env } });
}

export class EngineProcess {
  readonly ended: Promise<void>;
  alive = true;
  private readonly child: ChildProcessWithoutNullStreams;
  private onLine?: (line: Line) => void;
  private onEnd?: (cause: Error) => void;

  /** A resident engine takes one job after another. Any other ends after its first. */
  constructor(private readonly mode: Mode) {
    const child = (this.child = start(mode));
    const alone = typeof mode === 'string';
    let output = '';
    child.stderr.on('data', (text: Buffer) => (output = (output + text.toString()).slice(-2000)));
    // A broken pipe means that the process has ended, which 'close' reports.
    child.stdin.on('error', () => undefined);
    createInterface({ input: child.stdout }).on('line', (text) => this.onLine?.(parseLine(text)));
    this.ended = new Promise<Error>((resolve) => {
      const advice = alone
        ? '"tomomech doctor" says what is missing.'
        : 'Install Open MPI, or on a cluster load its module.';
      child.on('error', ({ message }) => resolve(new Error(`The engine did not start (${message}). ${advice}`)));
      child.on('close', (status, ending) =>
        resolve(alone ? crashOf(ending ?? `status ${status}`, output) : lossOfRank(output)),
      );
    }).then((cause) => {
      this.alive = false;
      this.onEnd?.(cause);
    });
  }

  get id(): number | undefined {
    return this.child.pid;
  }

  /** Call it before the first job, whose threads then inherit it. */
  giveWay(): void {
    try {
      if (this.id !== undefined) setPriority(this.id, constants.priority.PRIORITY_BELOW_NORMAL);
    } catch {
      // Its priority is lower than that already.
    }
  }

  ask(job: Envelope, onEvent?: (event: unknown) => void): Promise<unknown> {
    // Standard input stays open: the engine takes its end as the sign that this process has died.
    this.child.stdin.write(`${JSON.stringify(job)}\n`);
    return new Promise((resolve, reject) => {
      this.onLine = ({ event, result, error }) => {
        if (error) reject(failureOf(error));
        else if (result !== undefined) resolve(result);
        else if (event) onEvent?.(event);
      };
      this.onEnd = reject;
    });
  }

  kill(): void {
    if (typeof this.mode === 'string') {
      this.child.kill('SIGKILL');
      return;
    }
    // The first rank ends with its input, and takes the others with it.
    this.child.stdin.end();
    setTimeout(() => this.child.kill('SIGKILL'), timeToStopRanks).unref();
  }
}
