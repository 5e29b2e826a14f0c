# A simulated scan of a printed lattice. One strut is thinned, and the others hold pores.
format: 1
name: Printed lattice (simulated)
scan:
  simulate: { kind: lattice, seed: 1, size: 96 }
segment: { method: otsu }
phases:
  - { label: 0, name: air, material: void }
  - { label: 1, name: titanium, material: Ti-6Al-4V }
grid: { boxel: [1, 1, 1] }
studies:
  - id: stiffness
    type: stiffness
    load: { direction: z, stress: -5 MPa }
  - { id: thickness, type: thickness }
