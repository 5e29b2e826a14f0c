# A simulated scan of an aluminium casting: the load at which it flows, and its whole strength surface.
format: 1
name: Plastic collapse (simulated)
scan:
  simulate: { kind: casting, seed: 1, size: 32 }
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: aluminium, material: 'Aluminium 356-T6, cast' }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: strength, type: strength, stress: { zz: 1 }, surface: true }
