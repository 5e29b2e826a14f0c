# One slice of a simulated scan of fibres in aluminium. Two fast models are checked against the full field.
format: 1
name: Reduced composite (simulated)
scan:
  simulate: { kind: fibres, seed: 1, size: 64 }
prepare:
  - { op: crop, from: [0, 0, 32], size: [64, 64, 1] }
segment: { method: threshold, values: [155] }
phases:
  - { label: 0, name: aluminium, material: Aluminium 6061-T6 }
  - { label: 1, name: glass, material: E-glass }
studies:
  - id: reduced
    type: reduced-model
    preset: { test: cycles, direction: x, strain: 0.8 %, cycles: 1 }
    check: true
  - id: coated
    type: mean-field
    model: coated-tfa
    calibrate: true
    preset: { test: cycles, direction: x, strain: 0.8 %, cycles: 1 }
    check: true
