import { expect, test } from 'vitest';
import { describeInputs } from '../../app/common/inputs';
import { recipeSchema } from '../../app/project/recipe';
import { referencePage } from '../support/reference-page.js';

const schema = describeInputs(recipeSchema);

test('the published schema and the reference page are up to date', async () => {
  await expect(`${JSON.stringify(schema)}\n`).toMatchFileSnapshot('../../docs/project.schema.json');
  await expect(referencePage(schema)).toMatchFileSnapshot('../../docs/reference.md');
});

test('every input has its help', () => {
  expect(referencePage(schema)).not.toContain('undefined');
});
