# A simulated scan of concrete, with one material given by its properties.
format: 1
name: Concrete (simulated)
scan:
  simulate: { kind: concrete, seed: 1, size: 96 }
prepare:
  - { op: median, radius: 1 }
# Two thresholds would put a shell of paste between each air void and the aggregate beside it.
segment: { method: watershed, classes: 3, levels: [20, 110, 200] }
clean:
  - { op: islands, label: 2, smallerThan: 10 }
phases:
  - { label: 0, name: air void, material: Air }
  - { label: 1, name: paste, material: Cement paste }
  - label: 2
    name: aggregate
    material: { law: elastic, young: 60 GPa, poisson: 0.22, conductivity: 2.8 }
grid: { boxel: [1, 1, 1] }
studies:
  - id: stiffness
    type: stiffness
    load: { direction: z, stress: -10 MPa }
  - { id: conductivity, type: conductivity }
