# A simulated lug that is made of the porous aluminium of another project, in porous-casting.yaml beside this file.
format: 1
name: Lug of a porous casting (simulated)
scan:
  simulate: { kind: lug, seed: 2, size: 64, scanner: { attenuation: 2, photons: 20000 } }
specimen: part
regions:
  - { name: lower bore, cylinder: { from: [3.2, 2.3, 1.345], to: [3.2, 4.1, 1.345], radius: 0.55 } }
  - { name: upper bore, cylinder: { from: [3.2, 2.3, 5.055], to: [3.2, 4.1, 5.055], radius: 0.55 } }
segment: { method: contrast }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: aluminium, material: 'Aluminium 356-T6, cast' }
studies:
  - type: part
    microstructure: { project: porous-casting.yaml }
    fixtures: [{ region: lower bore }]
    loads: [{ region: upper bore, bearing: [0, 0, 50 N] }]
