// The errors that every reader of scans gives.
import { InputError } from '../common/errors';

export function damaged(path: string, cause: string): InputError {
  return new InputError('damaged-scan', `"${path}" cannot be read: ${cause}. Copy or export it again.`);
}

export function unsupported(path: string, what: string): InputError {
  return new InputError(
    'unsupported-scan',
    `"${path}" ${what}, which Tomomech does not read. Save the scan as a TIFF stack, for example with Fiji.`,
  );
}
