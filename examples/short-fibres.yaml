# A simulated scan of short carbon fibres in epoxy. Each is traced, and the stiffness follows their directions.
format: 1
name: Short fibres (simulated)
scan:
  simulate: { kind: short-fibres, seed: 1, size: 48 }
segment: { method: threshold, values: [150] }
phases:
  - { label: 0, name: epoxy, material: Epoxy }
  - label: 1
    name: carbon
    material:
      fibre: { along: 230 GPa, across: 15 GPa, shear: 15 GPa, poissonAlong: 0.2, poissonAcross: 0.3 }
    orientation: { source: fibres, radius: 2 }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: fibres, type: orientations }
  - { id: traced, type: fibres }
  - { id: moduli, type: stiffness, errorBudget: false, load: { direction: x } }
