# A simulated scan of an aluminium casting, pulled past its yield point and released.
format: 1
name: Yielding casting (simulated)
scan:
  simulate: { kind: casting, seed: 1, size: 48 }
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: aluminium, material: 'Aluminium 356-T6, cast' }
grid: { boxel: [1, 1, 1] }
studies:
  - id: tension
    type: load
    path:
      - { strain: { zz: 1 % }, steps: 20 }
      - { stress: { zz: 0 }, steps: 4 }
