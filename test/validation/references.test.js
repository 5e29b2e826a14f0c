import { describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { cement, data, hasData } from '../support/files.js';
import { expectReference, references, solveReference } from '../support/reference-cells.js';
import { pipelineOf } from '../support/solve.js';
import { validate } from '../support/validation.js';

const source = 'FANS 0.6.2';

test.each(references.filter(({ n }) => n > 64))('the $shape of $n³ voxels agrees with FANS', expectReference);

test.each(references.filter(({ rotated }) => rotated))(
  'the rotated scheme agrees with FANS on the $shape',
  async (reference) => {
    const { stiffness } = await solveReference(reference, { scheme: 'rotated' });
    validate(`C₁₁ of the ${reference.shape}, rotated`, {
      source,
      expected: reference.rotated,
      ours: stiffness[0][0],
      relative: 1e-4,
    });
  },
);

function symmetric(upper) {
  return upper.map((_, row) => upper.map((__, column) => upper[Math.min(row, column)][Math.abs(column - row)]));
}

describe.skipIf(!hasData).each([undefined, 1e-6])('real scans against FANS, at the tolerance %s', (tolerance) => {
  /** To 10⁻⁴ of the first entry, which is the largest. */
  function validateModuli(name, ours, expected) {
    validate(`${name}, tolerance ${tolerance ?? 'automatic'}`, {
      source,
      expected,
      ours,
      absolute: 1e-4 * expected.flat()[0],
    });
  }

  test('cement-128', async () => {
    const phases = [
      { label: 0, material: 'void' },
      { label: 1, material: { young: 20000, poisson: 0.2 } },
    ];
    const recipe = {
      scan: { path: cement },
      segment: { method: 'otsu' },
      phases,
      studies: [{ type: 'stiffness', tolerance }],
    };
    const { results } = await runProject(pipelineOf(recipe));
    const expected = symmetric([
      [15130.42, 3713.04, 3725.73, -3.81, -29.3, 15.93],
      [15056.04, 3728.55, 28.4, 2.97, 15.85],
      [15077.84, 28.54, -25.25, 7.78],
      [5633.08, 6.92, -15.9],
      [5647.0, 7.81],
      [5638.37],
    ]);
    expect(results.phases[0].fraction).toBeCloseTo(0.1718564, 7);
    validateModuli('Stiffness of cement-128', results.studies.stiffness.stiffness, expected);
  });

  test('cast-iron-100', async () => {
    const { results } = await runProject(
      pipelineOf({
        scan: { path: data('scans/cast-iron-100/ggg40_100.raw'), raw: { size: [100, 100, 100], type: 'uint8' } },
        segment: { method: 'labels' },
        phases: [
          { label: 87, material: { young: 39700, poisson: 0.2225, conductivity: 129 } },
          { label: 182, material: { young: 210000, poisson: 0.3, conductivity: 80.4 } },
        ],
        studies: [
          { type: 'stiffness', tolerance },
          { type: 'conductivity', tolerance },
        ],
      }),
    );
    const expected = symmetric([
      [234688.04, 94196.09, 92981.01, -409.64, -145.26, 479.01],
      [233161.42, 92879.17, -776.76, -227.87, 215.24],
      [230575.09, -494.64, -170.18, 260.03],
      [68225.0, 207.54, -211.64],
      [68241.88, -304.56],
      [69344.75],
    ]);
    const diagonal = results.studies.conductivity.conductivity.map((row, axis) => row[axis]);
    validateModuli('Stiffness of cast-iron-100', results.studies.stiffness.stiffness, expected);
    validateModuli('Conductivity of cast-iron-100', diagonal, [85.24925, 85.16646, 85.0329]);
  });
});
