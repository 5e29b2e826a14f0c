import { serveWorker } from '../system/workers';
import { probeScan, type ScanSource } from './probe';
import type { ScanRequest } from './settings';
import { ChoiceNeeded, type Choice } from './source';

export type ProbeAnswer = { source: ScanSource } | { message: string; choice: Choice };

await serveWorker<ScanRequest, ProbeAnswer>(async (request) => {
  try {
    return { source: await probeScan(request) };
  } catch (error) {
    if (error instanceof ChoiceNeeded) return { message: error.message, choice: error.choice };
    throw error;
  }
});
