# A simulated scan of concrete, pulled until a crack has found its way between the aggregate and through the air voids.
format: 1
name: Crack in concrete (simulated)
scan:
  simulate: { kind: concrete, seed: 1, size: 40 }
segment: { method: threshold, values: [70, 155] }
phases:
  - { label: 0, name: air void, material: void }
  - label: 1
    name: mortar
    material: { young: 25 GPa, poisson: 0.2, crackEnergy: 20 J/m² }
  - label: 2
    name: aggregate
    material: { young: 60 GPa, poisson: 0.22, toughness: 2 MPa·√m }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: fracture, type: fracture, direction: z, savedSteps: 40 }
  - { id: pores, type: pores }
