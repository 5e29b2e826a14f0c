# A simulated scan of a porous core in air. The air is masked, and the study solves the largest box inside the core.
format: 1
name: Drill core (simulated)
scan:
  simulate: { kind: core, seed: 1, size: 96 }
specimen: cylinder
segment: { method: iso50 }
partialVolume: true
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: limestone, material: Calcite }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: stiffness, type: stiffness }
