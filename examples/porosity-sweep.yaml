# Four simulated castings, compared by "tomomech batch" or in the Batch step.
format: 1
name: Casting (simulated)
scan:
  simulate: { kind: casting, seed: 1, size: 40 }
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: aluminium, material: 'Aluminium 356-T6, cast' }
studies:
  - { type: stiffness, errorBudget: false }
  - { type: pores, limits: { porosity: 2 % } }
batch:
  sweep:
    - { key: scan.simulate.seed, values: [1, 2, 3, 4] }
