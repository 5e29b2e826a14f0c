// A project must open with its results, so a step whose method has changed shows what an earlier release stored.
import { InputError } from '../../common/errors';
import type { Keep, Kept } from '../../common/keep';
import type { StudyContext } from '../core/study';

/** `inputs` are those of the present method, and `earlier` those that the release gave the step. */
export async function solveOrEarlier<Value>(
  context: StudyContext,
  step: string,
  { inputs, earlier }: { inputs: unknown; earlier: unknown },
  make: (folder: string) => Promise<Value>,
): Promise<Kept<Value> & { isEarlier: boolean }> {
  const isPresent = earlier === undefined || (await context.find(step, inputs));
  const stored = isPresent ? undefined : await context.find<Value>(step, earlier);
  return { ...(stored ?? (await context.solve(step, inputs, make))), isEarlier: stored !== undefined };
}

/** `how` completes the sentence on what that release did. */
export function earlierWarning(how: string): string {
  return `This result was stored by an earlier release, which ${how}. To measure it again, clear the stored results.`;
}

/** What `run` gives if every solve that it needs is stored. It starts none. */
export async function ifStored<Value>(
  context: StudyContext,
  run: (context: StudyContext) => Promise<Value>,
): Promise<Value | undefined> {
  const missing = new InputError('not-stored', 'It is not stored.');
  const solve: Keep = async <Stored>(step: string, given: unknown) =>
    (await context.find<Stored>(step, given)) ?? Promise.reject(missing);
  try {
    return await run({ ...context, solve, report: () => undefined });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What an earlier release stored for boxels that are calibrated now, with a warning. `run` leaves them plain. */
export async function storedUncalibrated<Found extends { warnings: string[]; isEarlier?: boolean }>(
  context: StudyContext,
  run: (context: StudyContext) => Promise<Found>,
): Promise<Found | undefined> {
  const stored = await ifStored(context, run);
  if (!stored?.isEarlier) return undefined;
  return { ...stored, warnings: [...stored.warnings, earlierWarning('did not calibrate the boxels')] };
}
