// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { ErrorBudget } from '../../core/error-budget';
import type { Effect } from './effect';
import type { PoreInputs } from './inputs';
import type { PoreSummary } from './summary';

export interface PoresResult extends PoreSummary, Pick<PoreInputs, 'connectivity' | 'direction' | 'region'> {
  phase: string;
  /** False for inclusions. */
  arePores: boolean;
  masked: boolean;
  mapWindow: number;
  /** Null unless the pores were ranked. */
  effect: Effect | null;
  errorBudget: ErrorBudget | null;
  scale: ColourScale;
}
