import { join } from 'node:path';
import { InputError } from '../common/errors';
import { suggest } from '../common/input-problems';
import { root } from '../system/installation';

/** One for each file of `examples/`. The welcome page shows the first six with a picture. */
export const examples = [
  { id: 'printed-lattice', title: 'Printed lattice', summary: 'Titanium struts with pores, one of them thinned' },
  { id: 'porous-casting', title: 'Porous casting', summary: 'Aluminium with gas and shrinkage pores' },
  { id: 'lattice-defects', title: 'Lattice defects', summary: 'Missing and broken struts, against the design' },
  { id: 'crack', title: 'Crack in concrete', summary: 'A crack finds its way around the aggregate' },
  { id: 'fibre-composite', title: 'Fibre composite', summary: 'Glass fibres in epoxy, on composite boxels' },
  { id: 'lattice-design', title: 'Lattice design', summary: 'Start from a design, with no scan' },
  { id: 'lug', title: 'Lug', summary: 'A part held at one bore and pulled by a pin in the other' },
  { id: 'breaking-lug', title: 'Breaking lug', summary: 'A part yields under a pin, and cracks in its shank' },
  { id: 'two-scales', title: 'Two scales', summary: 'A part that is made of a scanned microstructure' },
  { id: 'inspection', title: 'Inspection', summary: 'A lug signed off: defects, walls and fatigue limit' },
  { id: 'printed-sheet', title: 'Printed sheet', summary: 'Its surface and walls against the design' },
  { id: 'flange', title: 'Flange', summary: 'A part with holes, its pores and a flat defect' },
  { id: 'powder', title: 'Powder bed', summary: 'Its particles one by one, and the flow between them' },
  { id: 'concrete', title: 'Concrete', summary: 'Aggregate, cement paste and air voids' },
  { id: 'yielding-casting', title: 'Yielding casting', summary: 'Pulled past its yield point, and released' },
  { id: 'cycled-casting', title: 'Cycled casting', summary: 'How its pores grow over a hundred load cycles' },
  { id: 'compression-test', title: 'Compression test', summary: 'A drill core between platens, with its error budget' },
  { id: 'cross-check', title: 'Cross-checks', summary: 'Bounds, estimates and other solvers beside a result' },
  { id: 'cheapest-crack', title: 'Cheapest crack', summary: 'The weakest plane of a fibre composite' },
  { id: 'collapse', title: 'Plastic collapse', summary: 'The load at which a casting flows' },
  { id: 'drill-core', title: 'Drill core', summary: 'A round specimen, with the air masked' },
  { id: 'porosity-sweep', title: 'Porosity sweep', summary: 'Four castings, compared in the Batch step' },
  { id: 'reduced-composite', title: 'Reduced composite', summary: 'Fast models beside the full field' },
  { id: 'short-fibres', title: 'Short fibres', summary: 'Their lengths and directions, and the stiffness' },
  { id: 'polycrystal', title: 'Polycrystal', summary: 'Copper grains, their bounds and their yielding' },
  { id: 'dislocation-loop', title: 'Dislocation loop', summary: 'The X-ray peak that it broadens' },
  { id: 'local-load', title: 'Local load', summary: 'How far a point load is felt' },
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
