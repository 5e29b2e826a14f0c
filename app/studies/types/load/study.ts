import type { Study } from '../../core/study';
import { loadDigest } from '../../shared/load/digest';
import { loadInputs } from '../../shared/load/inputs';
import { planLoad } from '../../shared/load/plan';
import { presentLoad } from '../../shared/load/present';
import type { LoadResult } from '../../shared/load/result';
import { runLoadHistory } from '../../shared/load/run';

export const load: Study<typeof loadInputs, LoadResult> = {
  type: 'load',
  title: 'Stress–strain curve',
  question: 'When does it yield?',
  summary: 'Tension, compression, shear, cycles or creep, with the yield stress and the plastic strain at each step.',
  inputs: loadInputs,
  isShared: true,
  plan: planLoad,
  run: runLoadHistory,
  present: presentLoad,
  digest: loadDigest,
};
