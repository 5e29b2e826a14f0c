format: 1
scan: { path: scan.raw, voxelSize: 5 um, raw: { size: [52, 48, 48], type: uint8 } }
segment: { method: labels }
phases:
  - { label: 0, name: pore, material: void }
  - { label: 1, name: metal, material: { young: 70 GPa, poisson: 0.3, conductivity: 120 } }
grid: { boxel: 4 }
studies:
  - { id: heat, type: conductivity }
