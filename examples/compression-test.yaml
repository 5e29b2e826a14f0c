# A simulated scan of a porous core that stands in air, compressed between bonded platens.
format: 1
name: Compression test (simulated)
scan:
  simulate: { kind: core, seed: 2, size: 64 }
specimen: auto
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: rock, material: { young: 50 GPa, poisson: 0.25, conductivity: 2.5 } }
studies:
  - { id: compression, type: stiffness, boundary: specimen, axis: z, load: { force: -1 kN }, errorBudget: full }
  - { id: heat, type: conductivity, boundary: specimen, axis: z }
