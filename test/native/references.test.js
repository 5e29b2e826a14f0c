import { test } from 'vitest';
import { expectReference, references } from '../support/reference-cells.js';

test.each(references.filter(({ n }) => n <= 64))('the $shape of $n³ voxels agrees with FANS', expectReference);
