import type { ExportFormat } from '../common/export-formats';
import { Engine } from '../engine/engine';
import { serveWorker } from '../system/workers';
import type { Exporter, ExportSource } from './source';

export interface ExportRequest {
  format: ExportFormat | 'fields';
  source: ExportSource;
  folder: string;
  threads?: number;
}

/** Each loads its libraries only when it is wanted. */
const exporters: Record<ExportRequest['format'], () => Promise<Exporter>> = {
  csv: async () => (await import('./tables')).exportCsv,
  xlsx: async () => (await import('./tables')).exportWorkbook,
  vti: async () => (await import('./paraview')).exportVti,
  pvd: async () => (await import('./paraview')).exportPvd,
  tiff: async () => (await import('./tiff')).exportTiff,
  nrrd: async () => (await import('./nrrd')).exportNrrd,
  fields: async () => (await import('./nrrd')).exportFields,
  stl: async () => (await import('./surfaces')).exportSurfaces,
  'material-card': async () => (await import('./material-card')).exportMaterialCard,
  deck: async () => (await import('./deck')).exportDeck,
  fans: async () => (await import('./fans')).exportFans,
  dataset: async () => (await import('./dataset')).exportDataset,
  svg: async () => (await import('./charts')).exportSvg,
  png: async () => (await import('./charts')).exportPng,
};

await serveWorker<ExportRequest, string[]>(async ({ format, source, folder, threads }) =>
  (await exporters[format]())(source, folder, new Engine({ threads })),
);
