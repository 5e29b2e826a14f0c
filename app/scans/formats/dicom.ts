import { InputError } from '../../common/errors';
import { readDicomHeader } from '../dicom/header';
import { scanOfDicom } from '../dicom/series';
import type { Format } from '../source';

export const dicom: Format = {
  extensions: ['.dcm', '.dicom', '.ima'],
  recognises: (start) => start.toString('latin1', 128, 132) === 'DICM',
  slices: true,
  probe({ path }) {
    const header = readDicomHeader(path);
    if (header) return scanOfDicom(header);
    throw new InputError('no-slices', `The DICOM file "${path}" holds no picture. Open the folder with the slices.`);
  },
};
