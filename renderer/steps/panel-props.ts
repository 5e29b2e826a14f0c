import type { ProjectState, StudyState } from '../../app/api/state';
import type { InputSchema } from '../../app/common/inputs';
import type { Write } from '../forms/schema';

/** What every part of a study's panel is given. `schema`, `value` and `write` are those of the study's inputs. */
export interface PanelProps {
  state: ProjectState;
  study: StudyState;
  position: number;
  schema: InputSchema;
  value?: Record<string, unknown>;
  write: Write;
}
