// The jobs that users come with, and the studies that each is made of.

export interface JobStudy {
  type: string;
  /** Left out, it is offered but not chosen. */
  isUsual?: true;
  /** In place of those that a study starts with. */
  inputs?: object;
}

export interface Job {
  title: string;
  summary: string;
  /** What it assumes, or asks for further down. */
  advice?: string;
  studies: JobStudy[];
}

export const jobs: Job[] = [
  {
    title: 'Inspect for defects',
    summary: 'Porosity, each pore, thin walls and faulty struts.',
    // Ranking the pores by stress, and solving a lattice, would need a material.
    studies: [
      { type: 'pores', isUsual: true, inputs: {} },
      { type: 'thickness' },
      { type: 'lattice', inputs: { mechanics: false } },
    ],
  },
  {
    title: 'Compare with a design',
    summary: 'How far the surface lies from a CAD file or a lattice.',
    studies: [
      { type: 'deviation', isUsual: true },
      { type: 'lattice', inputs: { mechanics: false } },
    ],
  },
  {
    title: 'Load the part',
    summary: 'Hold it and pull it, for its stresses and safety factor.',
    advice:
      'Click where the part is held, and then where it is loaded. The force starts at 100 N: type your own under “Load 1” below.',
    studies: [{ type: 'part', isUsual: true }],
  },
  {
    title: 'Properties of the material',
    summary: 'Stiffness, conductivity and thermal expansion.',
    studies: [{ type: 'stiffness', isUsual: true }, { type: 'conductivity' }, { type: 'expansion' }],
  },
  {
    title: 'Yield and cracks',
    summary: 'The stress–strain curve, and where it breaks.',
    studies: [
      { type: 'load', isUsual: true },
      { type: 'fracture', isUsual: true },
    ],
  },
  {
    title: 'Particles, fibres and flow',
    summary: 'Grain and cell sizes, fibre lengths and permeability.',
    studies: [{ type: 'particles', isUsual: true }, { type: 'fibres' }, { type: 'permeability' }],
  },
];

/** The values that a type of study needs of each solid, beyond those of the library. Any one of a list will do. */
export const neededValues: Partial<Record<string, string[]>> = {
  load: ['yieldStress', 'law'],
  fracture: ['toughness', 'crackEnergy'],
};

/** Those that measure shapes alone need no material. */
export const typesWithMaterials = ['part', 'stiffness', 'conductivity', 'expansion', 'load', 'fracture'];
