// Tests that take too long for `npm test`. A file that has one runs in both suites.
import { test } from 'vitest';
import { isThorough } from './files.js';

export const slowTest = test.runIf(isThorough);
