# A simulated scan of a printed lug, held in its lower bore and pulled by a pin in the upper one. One study pushes it
# through its limit load. The other takes the metal as brittle, and cracks it from its worst pore.
format: 1
name: Breaking lug (simulated)
scan:
  simulate: { kind: lug, seed: 1, size: 64, scanner: { attenuation: 2, photons: 20000 } }
specimen: part
regions:
  - { name: lower bore, cylinder: { from: [3.2, 2.3, 1.345], to: [3.2, 4.1, 1.345], radius: 0.55 } }
  - { name: upper bore, cylinder: { from: [3.2, 2.3, 5.055], to: [3.2, 4.1, 5.055], radius: 0.55 } }
segment: { method: contrast }
phases:
  - { label: 0, name: pore, material: void }
  - label: 1
    name: titanium
    material: { young: 114 GPa, poisson: 0.34, yieldStress: 880 MPa, hardening: 1 GPa, crackEnergy: 2 kJ/m² }
studies:
  - id: yield
    type: load
    fixtures: [{ region: lower bore }]
    loads: [{ region: upper bore, bearing: [0, 0, 600 N] }]
    travel: 0.1 mm
  - id: crack
    type: fracture
    fixtures: [{ region: lower bore }]
    loads: [{ region: upper bore, bearing: [0, 0, 600 N] }]
