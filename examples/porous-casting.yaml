# A simulated scan of an aluminium casting, with both linear studies and its pores ranked.
format: 1
name: Porous casting (simulated)
scan:
  simulate: { kind: casting, seed: 1, size: 96 }
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: aluminium, material: 'Aluminium 356-T6, cast' }
grid: { boxel: [1, 1, 1] }
studies:
  - id: stiffness
    type: stiffness
    load: { direction: z, stress: 50 MPa }
  - { id: conductivity, type: conductivity }
  - id: pores
    type: pores
    effect: true
    limits: { diameter: 0.5 mm, porosity: 5 % }
