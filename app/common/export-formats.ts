/** What a run can be written as, by the names that the command line, the window and scripts use. */
export const exportTitles = {
  csv: 'Tables as CSV',
  xlsx: 'Tables as an Excel workbook',
  vti: 'Scan and fields for ParaView (VTI)',
  pvd: 'Load histories for ParaView (PVD)',
  tiff: 'Grey values and labels as TIFF',
  nrrd: 'Grey values and labels as NRRD',
  stl: 'Surfaces and cracks as STL',
  'material-card': 'Stiffness as an Abaqus material',
  deck: 'Voxel model for Abaqus or CalculiX',
  fans: 'Voxel model for FANS',
  dataset: 'Averages of local loads as a dataset',
  svg: 'Charts as SVG',
  png: 'Charts as PNG',
};

export type ExportFormat = keyof typeof exportTitles;
export const exportFormats = Object.keys(exportTitles) as [ExportFormat, ...ExportFormat[]];
