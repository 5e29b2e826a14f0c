import { writeFile } from 'node:fs/promises';
import { serveWorker } from '../system/workers';
import type { ReportDocument } from './document';
import { writeHtml } from './html';
import { layOut } from './layout';
import { writePdf } from './pdf';

export interface ReportRequest {
  report: ReportDocument;
  /** The path of both files, without their extensions. */
  stem: string;
}

await serveWorker<ReportRequest, null>(async ({ report, stem }) => {
  const pages = await layOut(report);
  await writeFile(`${stem}.html`, writeHtml(pages));
  await writeFile(`${stem}.pdf`, await writePdf(pages));
  return null;
});
