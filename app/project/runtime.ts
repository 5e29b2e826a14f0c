import type { Kept } from '../common/keep';
import type { ProgressListener } from '../common/progress';
import { Engine, type EngineOptions } from '../engine/engine';
import type { StepRuntime } from '../engine/step-runtime';
import { StepCache } from './step-cache';

export interface RuntimeOptions extends EngineOptions {
  report?: ProgressListener;
  /** Stands between a step that is not stored and its start. */
  build?: <Value>(key: string, make: (folder: string) => Promise<Value>) => Promise<Kept<Value>>;
}

/** `used` gathers the keys of the steps that were asked for. */
export function openRuntime(cache: StepCache, options: RuntimeOptions = {}): StepRuntime & { used: Set<string> } {
  const { signal, threads, report = (): void => undefined, build = cache.build.bind(cache) } = options;
  const used = new Set<string>();
  return {
    engine: new Engine(options),
    report,
    signal,
    threads,
    used,
    async find<Value>(step: string, inputs: unknown) {
      const kept = await cache.find<Value>(StepCache.keyOf(step, inputs));
      if (kept) used.add(kept.key);
      return kept;
    },
    async keep<Value>(step: string, inputs: unknown, make: (folder: string) => Promise<Value>) {
      signal?.throwIfAborted();
      const key = StepCache.keyOf(step, inputs);
      used.add(key);
      return (await cache.find<Value>(key)) ?? build(key, make);
    },
  };
}
