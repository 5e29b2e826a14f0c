# Generated grains of copper in a simulated block: their colours, the bounds on their stiffness, and their yielding.
format: 1
name: Polycrystal (simulated)
scan:
  simulate: { kind: block, size: 32 }
segment: { method: labels }
phases:
  - label: 1
    name: copper
    material:
      law: crystal
      cubic: { c11: 168 GPa, c12: 121 GPa, c44: 75 GPa }
      slip: { lattice: fcc, strength: 30 MPa, hardening: 200 MPa, saturation: 150 MPa }
      referenceRate: 0.001 /s
      rateExponent: 0.1
    orientation: { source: grains, count: 30, rounding: 2 }
grid: { boxel: [2, 2, 2], mixing: majority }
studies:
  - { id: grains, type: orientations }
  - { id: bounds, type: grain-bounds, order: 4 }
  - { id: tension, type: load, path: [{ strain: { zz: 0.3 % }, steps: 6, time: 3 }] }
