export interface StoredVolume {
  path: string;
  key: string;
}

export const volumeFile = 'volume.nrrd';
