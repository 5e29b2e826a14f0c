// Parts that crack: against fracture mechanics, a simulated lug, and the single cell of a two-scale strip.
import { expect, test } from 'vitest';
import { readVolume } from '../../app/engine/volume-file';
import { cell } from '../support/cells.js';
import { caseScan, hasCases } from '../support/files.js';
import { inspect, voxel } from '../support/inspection.js';
import { runLoad } from '../support/loading.js';
import { box, solvePart } from '../support/parts.js';
import { pipelineOf } from '../support/solve.js';
import { strip } from '../support/two-scales.js';
import { validate, validateRange } from '../support/validation.js';

test('a notched beam in three-point bending peaks at its fracture toughness', async () => {
  const [depth, span, end, notch] = [96, 384, 12, 40];
  const [glass, middle] = [{ young: 30_000, poisson: 0.2, crackEnergy: 0.05 }, end + span / 2];
  const labels = cell([span + 2 * end + 1, 2, depth], (x, y, z) => Number(x !== middle || z >= notch));
  const line = (name, from, to, z) => box(name, [from, -1, z], [to, 3, z]);
  const regions = [
    line('left', end, end, 0),
    line('right', end + span + 1, end + span + 1, 0),
    line('top', middle - 2, middle + 3, depth),
    box('all', [-1, -1, -1], [500, 3, 100]),
  ];
  // Holding y everywhere is plane strain.
  const fixtures = [
    { region: 'left', displacement: { x: 0, z: 0 } },
    { region: 'right', displacement: { z: 0 } },
    { region: 'all', displacement: { y: 0 } },
  ];
  const study = { type: 'fracture', fixtures, loads: [{ region: 'top', force: [0, 0, -100] }], partedBelow: 0.5 };
  const { peakLoad, crack } = await solvePart(labels, regions, study, { materials: ['void', glass] });
  const share = notch / depth;
  const shape =
    (3 * Math.sqrt(share) * (1.99 - share * (1 - share) * (2.15 - 3.93 * share + 2.7 * share ** 2))) /
    (2 * (1 + 2 * share) * (1 - share) ** 1.5);
  const toughness = Math.sqrt((glass.crackEnergy * glass.young) / (1 - glass.poisson ** 2));
  const expected = Number(((toughness * 2 * depth ** 1.5) / (span * shape)).toPrecision(4));
  validate('Peak of a notched beam in three-point bending (N)', {
    source: 'Linear fracture mechanics',
    expected,
    ours: peakLoad,
    relative: 0.1,
  });
  expect(Math.abs(crack.origin.position[0] - middle)).toBeLessThan(2);
});

test('a two-scale strip of uniform cells equals the single cell, and an elastic one the homogenised part', async () => {
  const { regions, pulled, project } = strip;
  const labels = cell([2, 2, 6], () => 1);
  const single = await runLoad(project({ type: 'fracture' }));
  const microstructure = { project: project() };
  const coupled = await solvePart(labels, regions, { type: 'fracture', ...pulled(1), microstructure });
  validate('Peak of a two-scale strip of uniform cells (MPa)', {
    source: 'The single cell',
    expected: Number(single.peakStress.toPrecision(4)),
    ours: coupled.peakLoad / 4,
    relative: 0.01,
  });

  const bent = { fixtures: [{ region: 'foot' }], loads: [{ region: 'head', force: [0.01, 0, 0.01] }], microstructure };
  const { stiffness } = await solvePart(labels, regions, { ...bent, refinePeaks: false });
  const [{ force, displacement }] = (await solvePart(labels, regions, { type: 'fracture', ...bent, partedBelow: 0.5 }))
    .travel;
  validate('Stiffness of an elastic two-scale strip in bending (N/mm)', {
    ...{ source: 'The part with the homogenised stiffness', relative: 1e-3 },
    ...{ expected: Number(stiffness.value.toPrecision(5)), ours: force / displacement },
  });
});

// A pin would break it beside its bore instead, where the stress is higher still.
test.skipIf(!hasCases)('gripped in both bores, the lug breaks through the flat defect in its gauge', async () => {
  const scan = await readVolume((await pipelineOf({ scan: { path: caseScan('lug') } }).imported()).path);
  const bore = (name, z) => ({ name, cylinder: { from: [2, 1, z], to: [2, 3, z], radius: 0.55 } });
  const study = {
    type: 'fracture',
    fixtures: [{ region: 'lower' }, { region: 'upper', displacement: { z: 0.01 } }],
  };
  const material = { young: '114 GPa', poisson: 0.34, crackEnergy: '1 kJ/m²' };
  const { fracture } = await inspect(scan, [study], { material, regions: [bore('lower', 1.3), bore('upper', 5.9)] });
  const origin = fracture.crack.origin.position.map((part) => part / voxel);
  expect(fracture.parted).toBe(true);
  validateRange("lug: from the crack's origin to the plane of the gauge defect (voxels)", {
    source: 'The simulated shape',
    ours: Math.abs(origin[2] - 72),
    most: 2,
  });
  expect(Math.hypot((origin[0] - 31) / 5, (origin[1] - 40) / 7)).toBeLessThan(1.5);
});
