import { expect, test } from 'vitest';
import { wholeRegion } from '../../app/common/geometry';
import { Engine } from '../../app/engine/engine';
import { fieldJob } from '../../app/studies/core/fields';
import { cell } from '../support/cells.js';
import { ductVelocity, flowThrough, sphereArray, sphereDrags } from '../support/flows.js';
import { packing } from '../support/particles.js';

const off = (found, expected) => Math.abs(found / expected - 1);
const turned = (triple, axis) => triple.map((_, own) => triple[(own + 5 - axis) % 3]);

async function fieldOf({ outcome }, name) {
  const quantity = outcome.fields.quantities.find((candidate) => candidate.name === name);
  return (await new Engine().load(...fieldJob(quantity, wholeRegion(quantity.box.size)))).values;
}

test.each(['periodic', 'mirror'])('a slit of 16 voxels follows Poiseuille, with a %s boundary', async (boundary) => {
  const slit = cell([6, 20, 9], (x, y) => Number(y < 2 || y >= 18));
  const found = await flowThrough(slit, { boundary }, { voxelSize: '2 µm' });
  const expected = (0.8 * 0.032 ** 2) / 12;
  expect(Math.max(off(found.permeability[0][0], expected), off(found.permeability[2][2], expected))).toBeLessThan(0.02);
  expect([found.permeability[1], found.warnings]).toEqual([
    [0, 0, 0],
    [expect.stringContaining('No path of pores leads through along y')],
  ]);
  const { darcy, squareMetres, tortuosity, throat, kozenyCarman } = found.flows[2];
  expect(off(darcy * 9.869233e-13, squareMetres) + off(squareMetres, 1e-6 * found.permeability[2][2])).toBeLessThan(
    1e-6,
  );
  expect(tortuosity).toBeCloseTo(1, 3);
  const { speed, position } = found.flows[2].fastest;
  expect([off(speed, 1.5 / 0.8) < 0.02, Math.abs(position[1] - 0.02) < 0.0011]).toEqual([true, true]);
  expect(Math.abs(throat - 0.032)).toBeLessThan(0.002);
  // A slit has a Kozeny constant of 3, where the estimate takes 5. Crofton's formula misses a flat wall's area by 7 %.
  expect(off(kozenyCarman, 0.6 * expected)).toBeLessThan(0.2);
});

test.each([0, 1, 2])(
  'a square duct of 16 voxels along axis %i matches its series, beside a closed pore',
  async (axis) => {
    const duct = cell(turned([26, 18, 11], axis), (...voxel) => {
      const [first, second, height] = [1, 2, 0].map((step) => voxel[(axis + step) % 3]);
      const isClosed = first > 19 && first < 24 && second === 8 && height > 2 && height < 8;
      return Number(!isClosed && (first < 1 || first > 16 || second < 1 || second > 16));
    });
    const { apparentPermeability, flows, area } = await flowThrough(duct, { boundary: 'specimen', axis: 'xyz'[axis] });
    expect(off(apparentPermeability * area, 256 * ductVelocity(16))).toBeLessThan(0.02);
    expect(flows[0].connectedPorosity).toBeCloseTo(256 / (26 * 18), 9);
  },
);

test('the sealed sides of a specimen are walls, and a mirror is none', async () => {
  const half = cell([16, 18, 5], (x, y) => Number(y >= 16));
  const sealed = await flowThrough(half, { boundary: 'specimen' });
  expect(off(sealed.apparentPermeability, (16 / 18) * ductVelocity(16))).toBeLessThan(0.02);
  const mirrored = await flowThrough(half, { boundary: 'mirror' });
  expect(off(mirrored.permeability[2][2], ((16 / 18) * 32 ** 2) / 12)).toBeLessThan(0.01);
});

test('a tilted slit on unequal voxels leads the flow along itself', async () => {
  // Its normal is (1, 1, 0), and its period along that is 64 / √2.
  const slit = cell([64, 128, 1], (x, y) => Number((x + y / 2 + 0.1) % 64 >= 32));
  const { permeability, boundary, flows } = await flowThrough(slit, {}, { voxelSize: [1, 0.5, 1] });
  const along = (0.5 * (32 / Math.SQRT2) ** 2) / 12;
  const expected = [along / 2, -along / 2, 0, -along / 2, along / 2, 0, 0, 0, along];
  expect(boundary).toBe('periodic');
  expect(Math.max(...permeability.flat().map((term, entry) => Math.abs(term - expected[entry])))).toBeLessThan(
    0.03 * along,
  );
  expect(off(flows[0].tortuosity, Math.SQRT2)).toBeLessThan(0.02);
});

test('an array of spheres has the drag of Zick and Homsy within its range, on any number of threads', async () => {
  const array = sphereArray(32, sphereDrags[3]);
  const [found, alone] = [
    await flowThrough(array, { errorBudget: true }),
    await flowThrough(array, {}, { threads: 1 }),
  ];
  const [{ low, high }] = found.errorBudget.ranges;
  expect([low < array.permeability, high > array.permeability, high / low < 1.25]).toEqual([true, true, true]);
  expect(alone.permeability).toEqual(found.permeability);
  const [speed, pressure, lines] = [
    await fieldOf(found, 'speed'),
    await fieldOf(found, 'pressure'),
    await fieldOf(found, 'streamlines'),
  ];
  const meanOf = (values, z) =>
    values.subarray(z * 1024, (z + 1) * 1024).reduce((sum, value) => sum + (value || 0), 0) / 1024;
  expect(off(speed.reduce((sum, value) => sum + (value || 0), 0) / 32 ** 3, found.flows[2].tortuosity)).toBeLessThan(
    1e-3,
  );
  expect(off(meanOf(pressure, 0) - meanOf(pressure, 31), 1)).toBeLessThan(1e-2);
  // Each line crosses every layer, and none enters the sphere.
  const crossings = Array.from(
    { length: 32 },
    (_, z) =>
      meanOf(
        lines.map((value) => Number(value > 0)),
        z,
      ) * 1024,
  );
  expect(Math.min(...crossings)).toBeGreaterThanOrEqual(11);
  expect(lines.some((value, voxel) => value > 0 && array.values[voxel] === 1)).toBe(false);
});

test('a mirror boundary gives the result of the reflected, periodic scan', async () => {
  const { values } = packing({ side: 25, radii: [4, 6], share: 0.45 });
  // Along the flow, the mirrors lie in the centres of the outermost layers.
  const reflected = cell(
    [50, 50, 48],
    (x, y, z) => values[(Math.min(z, 48 - z) * 25 + Math.min(y, 49 - y)) * 25 + Math.min(x, 49 - x)],
  );
  const mirror = await flowThrough({ size: [25, 25, 25], values });
  expect(mirror.boundary).toBe('mirror');
  expect(off(mirror.permeability[2][2], (await flowThrough(reflected)).permeability[2][2])).toBeLessThan(1e-3);
});

test('narrow throats, faces that do not match and a solve that stops early are named', async () => {
  const pinched = cell([16, 16, 24], (x, y, z) => Number(Math.hypot(x - 8, y - 8) > (z === 12 ? 1.2 : 6)));
  expect((await flowThrough(pinched, { boundary: 'specimen' })).warnings).toEqual([
    expect.stringContaining('a throat under 4 voxels wide'),
  ]);
  const stopped = await flowThrough(pinched, { boundary: 'specimen', maxIterations: 2 });
  expect([stopped.status, stopped.apparentPermeability]).toEqual(['not-converged', undefined]);
  const slanted = cell([40, 12, 20], (x, y, z) => Number(Math.hypot(x - 8 - z, y - 6) > 4));
  const { permeability, warnings, errorBudget } = await flowThrough(slanted, {
    boundary: 'periodic',
    errorBudget: true,
  });
  expect([permeability[2][2], errorBudget.ranges[2].high > 0]).toEqual([0, true]);
  expect(warnings.join()).toContain('Choose the mirror boundary');
});

test('pores that meet only at an edge let nothing through', async () => {
  const steps = cell([8, 4, 8], (x, y, z) => Number(x >> 1 !== z >> 1));
  const { apparentPermeability, flows, pictures } = await flowThrough(steps, {
    boundary: 'specimen',
    errorBudget: true,
  });
  expect([apparentPermeability, flows[0].tortuosity, pictures]).toEqual([0, null, null]);
});

test('a plug with a channel needs its outline sealed, and any other specimen is warned of', async () => {
  const plug = cell([48, 48, 20], (x, y) =>
    Number(Math.hypot(x - 23.5, y - 23.5) < 20 && Math.max(Math.abs(x - 23.5), Math.abs(y - 23.5)) > 8),
  );
  const flowOf = (specimen) => flowThrough(plug, { boundary: 'specimen' }, { specimen });
  const [sealed, inAir, part] = [await flowOf('cylinder'), await flowOf('none'), await flowOf('part')];
  expect(off(sealed.apparentPermeability * sealed.area, 256 * ductVelocity(16))).toBeLessThan(0.02);
  expect([sealed, inAir, part].map(({ warnings }) => /air around/.test(warnings.join()))).toEqual([false, true, true]);
});
