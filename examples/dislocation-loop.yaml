# A dislocation loop and a precipitate in a simulated crystal of nickel, and the X-ray peak that they broaden.
format: 1
name: Dislocation loop (simulated)
scan:
  simulate: { kind: crystallite, size: 32 }
segment: { method: labels }
phases:
  - { label: 1, name: nickel, material: { cubic: { c11: 247 GPa, c12: 147 GPa, c44: 125 GPa } } }
studies:
  - id: peak
    type: diffraction
    reflection: [0, 0, 2]
    latticeParameter: 0.352 nm
    loops: [{ plane: [1, 1, 1], burgers: [0, -0.5, 0.5], width: 10 }]
    inclusions: [{ size: [6, 6, 6], centre: [7, 7, 7], strain: { xx: 0.2 %, yy: 0.2 %, zz: 0.2 % } }]
