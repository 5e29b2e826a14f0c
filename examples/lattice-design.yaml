# A design with no scan: one cell of a Kelvin foam, as a tile of an endless lattice.
format: 1
name: Lattice design
scan:
  design: { kind: kelvin, cellSize: 4 mm, cells: [1, 1, 1], relativeDensity: 15 %, resolution: 48 }
segment: { method: threshold, values: [127] }
phases:
  - { label: 0, name: air, material: void }
  - { label: 1, name: titanium, material: Ti-6Al-4V }
grid: { boxel: [1, 1, 1] }
studies:
  - id: stiffness
    type: stiffness
    load: { direction: z, stress: -5 MPa }
