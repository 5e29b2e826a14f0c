export type Timed<Value> = Value & { seconds: number };

export async function timed<Value>(work: Promise<Value>): Promise<Timed<Value>> {
  const started = performance.now();
  return { ...(await work), seconds: (performance.now() - started) / 1000 };
}
