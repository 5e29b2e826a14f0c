import { join } from 'node:path';
import { InputError } from '../common/errors';
import { suggest } from '../common/input-problems';
import { root } from '../system/installation';

export const examples = [
  { id: 'printed-lattice', title: 'Printed lattice', summary: 'Titanium struts with pores, one of them thinned' },
  { id: 'porous-casting', title: 'Porous casting', summary: 'Aluminium with gas and shrinkage pores' },
  { id: 'fibre-composite', title: 'Fibre composite', summary: 'Glass fibres in epoxy, on composite boxels' },
  { id: 'concrete', title: 'Concrete', summary: 'Aggregate, cement paste and air voids' },
];

export function exampleOf(id: string): (typeof examples)[number] {
  const example = examples.find((candidate) => candidate.id === id);
  if (example) return example;
  throw new InputError(
    'no-such-example',
    `There is no example "${id}". ${suggest(
      id,
      examples.map((known) => known.id),
    )}`,
  );
}

export function examplePath(id: string): string {
  return join(root, 'examples', `${exampleOf(id).id}.yaml`);
}
