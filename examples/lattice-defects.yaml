# A simulated scan of a printed lattice with known defects, held against its design.
format: 1
name: Lattice defects (simulated)
scan:
  simulate:
    kind: design
    seed: 1
    size: 80
    design: { kind: cubic-diagonal, cellSize: 3 mm, cells: [2, 2, 2], strutDiameter: 0.55 mm }
    print: { missing: 3, broken: 3, thin: 3, wavy: 3, pores: 6, powder: 20, turn: [2, -3, 4] }
segment: { method: iso50 }
phases:
  - { label: 0, name: air, material: void }
  - { label: 1, name: titanium, material: Ti-6Al-4V }
grid: { boxel: [1, 1, 1] }
studies:
  - id: lattice
    type: lattice
    design: { kind: cubic-diagonal, cellSize: 3 mm, cells: [2, 2, 2], strutDiameter: 0.55 mm }
    load: { direction: z, stress: -5 MPa }
