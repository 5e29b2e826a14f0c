/** The output of a step: a value, and a folder of files that the value names. */
export interface Kept<Value> {
  /** A hash of the step's inputs, to stand for its output among the inputs of later steps. */
  key: string;
  folder: string;
  value: Value;
}

/**
 * Runs `make` unless its output for these inputs is already stored. `inputs` and the value must be plain JSON.
 * The folder is moved once `make` has finished, so the value names its files relative to it.
 */
export type Keep = <Value>(
  step: string,
  inputs: unknown,
  make: (folder: string) => Promise<Value>,
) => Promise<Kept<Value>>;
