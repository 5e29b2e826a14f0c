# A simulated scan of glass fibres in epoxy, solved on composite boxels that are longer along the fibres.
# Cooling from the cure leaves a residual stress.
format: 1
name: Fibre composite (simulated)
scan:
  simulate: { kind: fibres, seed: 1, size: 96 }
segment: { method: threshold, values: [65, 155] }
phases:
  - { label: 0, name: void, material: void }
  - { label: 1, name: epoxy, material: Epoxy }
  - { label: 2, name: glass, material: E-glass }
grid: { boxel: [2, 2, 4] }
studies:
  - id: stiffness
    type: stiffness
    load: { direction: x, strain: 0.2 % }
  - { id: cooling, type: expansion, temperatureChange: -100 K }
