# A simulated scan of a fibre composite: the cheapest crack along the fibres, and the weakest direction.
format: 1
name: Cheapest crack (simulated)
scan:
  simulate: { kind: fibres, seed: 1, size: 32 }
segment: { method: threshold, values: [70, 155] }
phases:
  - { label: 0, name: void, material: void }
  - label: 1
    name: epoxy
    material: { young: 3.2 GPa, poisson: 0.35, crackEnergy: 100 J/m² }
  - label: 2
    name: fibre
    material: { young: 235 GPa, poisson: 0.2, crackEnergy: 400 J/m², cleavageNormal: [0, 0, 1], cleavageRatio: 0.5 }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: crack-energy, type: crack-energy, normal: [1, 0, 0], sweep: true }
