# How far a local load is felt in a simulated scan of concrete, and a nonlocal kernel for its mean response.
format: 1
name: Local load (simulated)
scan:
  simulate: { kind: concrete, seed: 1, size: 32 }
segment: { method: threshold, values: [155] }
phases:
  - { label: 0, name: mortar, material: { young: 25 GPa, poisson: 0.2 } }
  - { label: 1, name: aggregate, material: { young: 50 GPa, poisson: 0.2 } }
grid: { boxel: [1, 1, 1] }
studies:
  - { id: reach, type: local-load, radius: 8, negligible: 6 %, shifts: 8, kernel: true, tolerance: 1e-3 }
