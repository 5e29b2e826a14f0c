import { join } from 'node:path';
import { root } from '../system/installation';

export const examples = [
  { id: 'printed-lattice', title: 'Printed lattice', summary: 'Titanium struts with pores, one of them thinned' },
  { id: 'porous-casting', title: 'Porous casting', summary: 'Aluminium with gas and shrinkage pores' },
  { id: 'fibre-composite', title: 'Fibre composite', summary: 'Glass fibres in epoxy, on composite boxels' },
  { id: 'concrete', title: 'Concrete', summary: 'Aggregate, cement paste and air voids' },
];

export function examplePath(id: string): string {
  return join(root, 'examples', `${id}.yaml`);
}
