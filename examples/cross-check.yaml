# A simulated scan of concrete, checked three ways: by bounds and estimates, by the modulus of the aggregate that would
# explain a measured value, and by other solvers. The few air voids count as mortar here.
format: 1
name: Cross-checks (simulated)
scan:
  simulate: { kind: concrete, seed: 1, size: 32 }
segment: { method: threshold, values: [160] }
phases:
  - { label: 0, name: mortar, material: { young: 15 GPa, poisson: 0.2, conductivity: 0.8 } }
  - { label: 1, name: aggregate, material: { young: 75 GPa, poisson: 0.2, conductivity: 3 } }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: estimates, type: estimates, matrix: mortar, fromImage: true, solved: true, order: 5 }
  - { id: contrast, type: contrast, phase: aggregate, measuredModulus: 17 GPa, order: 30 }
  - id: solvers
    type: compare-solvers
    methods:
      - { scheme: hex8, solver: cg }
      - { scheme: rotated, solver: cg }
      - { scheme: rotated, solver: basic }
      - { scheme: rotated, solver: eyre-milton }
      - { scheme: rotated, solver: two-field-cg }
