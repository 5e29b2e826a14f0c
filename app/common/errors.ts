/** A problem that the user can put right. Its message names the cause and the next step; the command line exits 2. */
export class InputError extends Error {
  /** `code` is for programs, and stays the same when the wording changes. */
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
    this.name = 'InputError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isCancellation(error: unknown): boolean {
  return (error as { name?: unknown } | null)?.name === 'AbortError';
}
