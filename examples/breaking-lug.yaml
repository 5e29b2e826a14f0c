# A simulated scan of a printed lug, held in its lower bore. One study pushes a pin in the upper bore through the limit
# load. The other grips that bore, takes the metal as brittle, and pulls until the shank cracks.
format: 1
name: Breaking lug (simulated)
scan:
  simulate: { kind: lug, seed: 1, size: 96, scanner: { attenuation: 2, photons: 20000 } }
specimen: part
regions:
  - { name: lower bore, cylinder: { from: [6.4, 4.7, 2.69], to: [6.4, 8.1, 2.69], radius: 1.1 } }
  - { name: upper bore, cylinder: { from: [6.4, 4.7, 10.11], to: [6.4, 8.1, 10.11], radius: 1.1 } }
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
    travel: 0.25 mm
  - id: crack
    type: fracture
    fixtures: [{ region: lower bore }, { region: upper bore, displacement: { z: 0.01 mm } }]
