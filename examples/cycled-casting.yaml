# A simulated scan of an aluminium casting, whose pores grow over a hundred load cycles.
format: 1
name: Cycled casting (simulated)
scan:
  simulate: { kind: casting, seed: 1, size: 48 }
segment: { method: threshold, values: [115] }
phases:
  - { label: 0, name: pore, material: void }
  - label: 1
    name: aluminium
    material:
      young: 72.4 GPa
      poisson: 0.33
      yieldStress: 164 MPa
      voceHardening: { saturation: 60 MPa, rate: 10 }
      kinematicHardening: 1 GPa
studies:
  - id: ratcheting
    type: mean-field
    model: porous-cyclic
    preset: { test: cycles, strain: 2 %, cycles: 100 }
