# A simulated scan of a metal powder. Its particles and its pores are split and sized, and a fluid is driven through it.
format: 1
name: Powder bed (simulated)
scan:
  simulate: { kind: powder, seed: 1, size: 80 }
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: powder }
studies:
  - { id: particles, type: particles }
  - { id: pore-space, type: particles, phase: pore }
  - { id: flow, type: permeability }
