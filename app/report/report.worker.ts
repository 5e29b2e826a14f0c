import { join } from 'node:path';
import { writeWhole } from '../system/files';
import { serveWorker } from '../system/workers';
import type { ReportDocument } from './document';
import { writeHtml } from './html';
import { layOut } from './layout';
import { writePdf } from './pdf';

export interface ReportRequest {
  report: ReportDocument;
  folder: string;
}

await serveWorker<ReportRequest, null>(async ({ report, folder }) => {
  const pages = layOut(report);
  await writeWhole(join(folder, 'report.html'), writeHtml(pages));
  await writeWhole(join(folder, 'report.pdf'), await writePdf(pages));
  return null;
});
