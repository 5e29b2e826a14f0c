format: 1
scan: { path: scan.raw, voxelSize: 5 um, raw: { size: [8, 7, 6], type: uint8 } }
segment: { method: otsu }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: metal, material: { young: 70 GPa, poisson: 0.3, conductivity: 120, law: j2, yieldStress: 100, hardening: 500 } }
studies:
  - { id: elastic, type: stiffness }
  - { id: heat, type: conductivity }
  - { id: pull, type: load, path: [{ strain: { xx: 0.005 }, steps: 2 }] }
  - { id: pores, type: pores }
