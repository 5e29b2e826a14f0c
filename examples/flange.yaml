# A simulated scan of a printed flange, projected and reconstructed. Its bore and bolt holes are outside the part. Its
# gas pores, and a lack of fusion that is thinner than a voxel, are found by local contrast.
format: 1
name: Flange (simulated)
scan:
  simulate: { kind: flange, seed: 1, size: 128, scanner: { attenuation: 2, photons: 20000 } }
specimen: part
regions:
  - { name: hub, cylinder: { from: [6.4, 6.4, 4.4], to: [6.4, 6.4, 11.2], radius: 3.4 } }
segment: { method: contrast }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: titanium, material: Ti-6Al-4V }
studies:
  - { id: pores, type: pores, limits: { porosity: 1 % } }
  - { id: hub, type: pores, region: hub }
