// The report that lies beside the open project, and whether it is still that of the project.
import { isCurrent, readLedger, type Ledger } from '../exports/ledger';
import type { Project } from '../project/project-file';
import { sideFolder } from '../project/side-folder';
import type { Sources } from '../project/sources';
import type { ProjectState } from './state';

export class WrittenReport {
  private ledger?: Ledger;
  /** The project's text, and its sources, when they were last looked at. */
  private checked?: { text: string; sources: Sources };
  /** Rises whenever the preview must be loaded again. */
  private number = 0;

  async read({ path }: Project): Promise<void> {
    const ledger = await readLedger(sideFolder(path, 'report')).catch(() => undefined);
    if (ledger?.files['report.html']?.stamp !== this.ledger?.files['report.html']?.stamp) this.number++;
    this.ledger = ledger;
  }

  compareWith({ text }: Project, sources: Sources | undefined): void {
    this.checked = sources && { text, sources };
  }

  stateFor({ path, text }: Project): ProjectState['report'] {
    const { ledger, checked, number } = this;
    if (!ledger?.files['report.html']) return undefined;
    const stale = checked?.text !== text || !isCurrent(ledger, checked.sources);
    // An export of unknown origin is not offered with a report that is current.
    const exported = Object.entries(ledger.files).flatMap(([name, file]) =>
      name.startsWith('exports/') && (stale || file?.from) ? name.slice('exports/'.length) : [],
    );
    return { folder: sideFolder(path, 'report'), number, stale, exported, remarks: ledger.remarks };
  }
}
