// The cases of Barral, Chatzigeorgiou, Meraghni and Léon 2019, and closed forms.
import { expect, test } from 'vitest';
import { cylinderAlong } from '../../app/studies/shared/fast/shape';
import { cell } from '../support/cells.js';
import { attempt, barralMaterials, fibreArray, followModel, meanField } from '../support/fast-models.js';
import { expectWithin, follow, polymer, pull } from '../support/laws.js';
import { curveGap } from '../support/loading.js';

const adopted = { fibreShare: 0.7, normal: 3.81, transverseShear: 4.35, axialShear: 6.01 };
const classical = { fibreShare: 0.7, normal: 1, transverseShear: 1, axialShear: 1 };
const model = 'coated-tfa';

async function endOf(coating, fraction, strain, { materials = barralMaterials, steps = 50 } = {}) {
  const path = [{ strain, steps }];
  return (await followModel({ model, coating }, materials, fraction, path, cylinderAlong([0, 0, 1]))).at(-1);
}

test('the fibres carry 333 MPa at the peak of transverse tension', async () => {
  const path = [{ strain: { xx: 0.005 }, steps: 50 }];
  const { last, coating, warnings } = await meanField(fibreArray(200, 0.5), barralMaterials, { model, path });
  expect(coating).toEqual(adopted);
  expectWithin(last.phases[1].stress[0], 333, 0.01);
  const mean = (entry) => last.phases.reduce((total, { fraction, strain }) => total + fraction * strain[entry], 0);
  expectWithin(mean(0), 0.005, 1e-8);
  expect(warnings).toEqual([expect.stringMatching(/Calibrate them/)]);
});

test.each([
  [0.5, adopted, [191.5, 78.2, 76.3]],
  [0.5, classical, [359.2, 131.9, 167.9]],
  [0.5, { ...classical, fibreShare: 0.9 }, [359.2, 131.9, 167.9]],
  [0.2, adopted, [157.5, 69, 68.6]],
  [0.2, classical, [197.4, 81.8, 92.5]],
])('%f of fibres with the coating %j carry the recomputed stresses', async (fraction, coating, expected) => {
  const ends = await Promise.all(
    [{ xx: 0.005 }, { xy: 0.0025 }, { xz: 0.0025 }].map((strain) => endOf(coating, fraction, strain)),
  );
  expectWithin([ends[0].stress[0], ends[1].stress[5], ends[2].stress[4]], expected, 0.005);
});

test.each([
  [0.5, [148_265, 237_730, 56_022, 60_248]],
  [0.2, [98_213, 140_159, 36_819, 38_315]],
])('the elastic moduli of %f of fibres ignore the coating', async (fraction, expected) => {
  const loads = [{ xx: 1e-5 }, { zz: 1e-5 }, { xy: 5e-6 }, { xz: 5e-6 }];
  const ends = await Promise.all(loads.map((strain) => endOf(adopted, fraction, strain, { steps: 1 })));
  expectWithin(
    [0, 2, 5, 4].map((entry, load) => ends[load].stress[entry] / 1e-5),
    expected,
    1e-5,
  );
});

test('without fibres it is the law of the matrix, which creeps as its closed form does', async () => {
  const bare = cell([4, 4, 1], () => 0);
  const pulled = await meanField(bare, [polymer], { model, path: [{ strain: { xx: 0.05 } }] });
  expect(curveGap(pulled, { steps: await follow(polymer, [pull(0.05, { steps: 10 })]) })).toBeLessThan(1e-7);
  const path = [1e-9, 5, 1e4].map((time) => ({ stress: { xx: 10 }, time, steps: 1 }));
  const { steps } = await meanField(bare, [polymer], { model, path });
  const compliance = 1 / 2760 + -Math.expm1(-5 / 0.392727) / 5500 + -Math.expm1(-5 / 22.2997) / 7540;
  expectWithin([steps[1].strain[0] / 10, 10 / steps[2].strain[0]], [compliance, 1477.62], 1e-5);
});

test('the model turns with the fibres', async () => {
  const section = fibreArray(20, 0.3);
  const alongX = cell([3, 20, 20], (_, y, z) => section.values[y + 20 * z]);
  const run = (labels, strain) => meanField(labels, barralMaterials, { model, path: [{ strain }] });
  const [first, second] = [await run(section, { xx: 0.004, xz: 0.002 }), await run(alongX, { yy: 0.004, xy: 0.002 })];
  expectWithin([second.last.stress[1], second.last.stress[5]], [first.last.stress[0], first.last.stress[4]], 1e-6);
});

test.each([
  ['metal', barralMaterials, 0.005],
  ['polymer', [polymer, { young: 72_400, poisson: 0.22 }], 0.04],
])('calibrated, fibres in a %s follow the full field along a combined path', async (_, materials, reach) => {
  const path = [
    { strain: { xx: reach }, time: 1 },
    { strain: { xx: reach, xy: reach / 4 }, time: 1 },
  ];
  const study = { model, path, check: true };
  const calibrated = await meanField(fibreArray(24, 0.2), materials, { ...study, calibrate: true });
  const plain = await meanField(fibreArray(24, 0.2), materials, {
    ...study,
    normalFactor: 1,
    transverseShearFactor: 1,
  });
  expect(calibrated.calibration.onSection).toBe(true);
  expect(calibrated.warnings).toEqual([]);
  expect(calibrated.check.error).toBeLessThan(Math.min(0.1, plain.check.error));
});

test('fibres that leave no room for the coating are refused', async () => {
  const { status, warnings } = await attempt(fibreArray(20, 0.5), barralMaterials, { model, fibreShare: 0.4 });
  expect([status, warnings[0]]).toEqual(['failed', expect.stringMatching(/no room for a coating.*Raise fibreShare/)]);
});
