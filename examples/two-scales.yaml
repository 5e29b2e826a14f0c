# A simulated lug that is made of the porous aluminium of another project, in porous-casting.yaml beside this file.
format: 1
name: Lug of a porous casting (simulated)
scan:
  simulate: { kind: lug, seed: 2, size: 96, scanner: { attenuation: 2, photons: 20000 } }
specimen: part
regions:
  - { name: lower bore, cylinder: { from: [6.4, 4.7, 2.69], to: [6.4, 8.1, 2.69], radius: 1.1 } }
  - { name: upper bore, cylinder: { from: [6.4, 4.7, 10.11], to: [6.4, 8.1, 10.11], radius: 1.1 } }
segment: { method: contrast }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: aluminium, material: 'Aluminium 356-T6, cast' }
studies:
  - type: part
    microstructure: { project: porous-casting.yaml }
    fixtures: [{ region: lower bore }]
    loads: [{ region: upper bore, bearing: [0, 0, 50 N] }]
