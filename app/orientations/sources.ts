// For one phase: a number for each voxel, and a rotation for each number.
import { basename, join } from 'node:path';
import { InputError } from '../common/errors';
import { formatSize, listOf } from '../common/format';
import { axes, axisNames, perAxis, product, type Triple } from '../common/geometry';
import type { Seed } from '../engine/protocol/orientation-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import { alongAxis, fromBunge, fromQuaternion, randomRotation } from '../mechanics/rotations';
import type { Rows } from '../mechanics/tensors';
import { importSource, openSource } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { seededRandom } from '../scans/simulated/simulate';
import { resolveFrom, withScratchFolder } from '../system/files';
import type { Orientation, OrientationFrom } from './settings';
import { readOrientations } from './table';
import { findWatershed, splitParticles } from './particles';

interface Stored {
  path: string;
  key: string;
}

export interface Scan {
  size: Triple;
  spacing: Triple;
  grey: Stored;
  classes: Stored;
  /** The position after the last is the air around the specimen. */
  phases: unknown[];
  /** Of the project. */
  folder: string;
}

export interface OrientationMap {
  numbers: Stored;
  /** Throws unless each of these numbers has a rotation. */
  rotationsOf(numbers: number[]): Rows[];
  /** Of generated grains, by number from 1. */
  generated?: { seeds: Seed[]; rotations: Rows[] };
  /** Of fibres. See native/image/grains/fibre_directions.h. */
  measured?: { tensor: Rows; clarity: number };
}

const file = 'numbers.nrrd';

export function fixedRotation(orientation: Orientation | undefined): Rows | undefined {
  if (orientation?.source !== 'fixed') return undefined;
  const { axis, angles = [0, 0, 0] } = orientation;
  return axis ? alongAxis(axis) : fromBunge(perAxis((at) => (angles[at] * Math.PI) / 180));
}

async function importGrains(
  settings: OrientationFrom<'table'>,
  scan: Scan,
  runtime: StepRuntime,
): Promise<OrientationMap> {
  const rotations = await readOrientations(resolveFrom(scan.folder, settings.path), settings.angleUnit);
  const source = settings.map && (await openSource({ path: resolveFrom(scan.folder, settings.map) }, runtime));
  if (source && String(source.size) !== String(scan.size)) {
    throw new InputError(
      'label-size',
      `The grain map "${settings.map}" is ${formatSize(source.size)} voxels, but the prepared scan is ${formatSize(scan.size)}. Crop or bin the scan as the map was.`,
    );
  }
  const rotationsOf = (numbers: number[]): Rows[] => {
    const missing = numbers.filter((number) => !rotations.has(number));
    if (missing.length === 0) return numbers.map((number) => rotations.get(number) ?? []);
    const advice = !missing.every(Number.isInteger)
      ? 'Grain numbers are whole, so do not filter, bin or rotate a grain map.'
      : missing.includes(0)
        ? 'If 0 is the background, give it a phase of its own, as with the threshold 0.'
        : settings.map || missing.length < numbers.length / 2
          ? 'Add a row for each.'
          : 'If the scan holds grey values, name the volume of grain numbers as "map".';
    throw new InputError(
      'missing-grain',
      `The grain map holds ${missing.length > 1 ? 'the grains' : 'grain'} ${listOf(missing.map(String), 8)}, with no row in "${basename(settings.path)}". ${advice}`,
    );
  };
  return { numbers: source ? await importSource(source, runtime) : scan.grey, rotationsOf };
}

function drawRotation(texture: OrientationFrom<'grains'>['texture'], random: () => number): Rows {
  const [any, half] = [randomRotation(random), Math.PI * random()];
  const about = axisNames.map((name) => (texture === `about-${name}` ? Math.sin(half) : 0));
  return texture === 'random' ? any : fromQuaternion([Math.cos(half), ...about]);
}

/** The order of the draws is part of the project format. */
async function generateGrains(
  { count, seed, spread, texture, rounding }: OrientationFrom<'grains'>,
  { size, spacing }: Scan,
  runtime: StepRuntime,
): Promise<OrientationMap> {
  if (count > product(size))
    throw new InputError('too-many-grains', `${count} grains do not fit in ${formatSize(size)} voxels. Ask for fewer.`);
  const random = seededRandom(seed);
  const lengths = perAxis((axis) => size[axis] * spacing[axis]);
  const sides = axes.filter((axis) => size[axis] > 1).map((axis) => lengths[axis]);
  const radius = (sides.reduce((all, side) => all * side, 1) / count) ** (1 / Math.max(1, sides.length)) / 2;
  const draw = (): Seed & { rotation: Rows } => {
    const centre = perAxis((axis) => lengths[axis] * (size[axis] > 1 ? random() : 0.5));
    const gaussian = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    return { centre, weight: radius ** 2 * Math.expm1(2 * spread * gaussian), rotation: drawRotation(texture, random) };
  };
  const grains = Array.from({ length: count }, draw);
  const job = { size, spacing, rounding, seeds: grains.map(({ centre, weight }) => ({ centre, weight })) };
  const { key, folder, value } = await runtime.keep('grain-map', job, (draft) => {
    runtime.report({ task: 'Generating the grains' });
    return runtime.engine.run('grain-map', { ...job, output: join(draft, file) });
  });
  return {
    numbers: { key, path: join(folder, file) },
    rotationsOf: (numbers) => numbers.map((number) => grains[number - 1].rotation),
    generated: { seeds: value, rotations: grains.map(({ rotation }) => rotation) },
  };
}

async function measureFibres(
  { radius }: OrientationFrom<'fibres'>,
  position: number,
  { size, spacing, grey, classes }: Scan,
  runtime: StepRuntime,
): Promise<OrientationMap> {
  const job = { position, spacing, smoothing: Math.max(0.8, radius / 3), window: radius };
  const { key, folder, value } = await runtime.keep('fibre-directions', [grey.key, classes.key, job], async (draft) => {
    const task = 'Measuring the directions of the fibres';
    await checkDiskSpace(draft, 34 * product(size), task);
    const files = { volume: grey.path, classes: classes.path, output: join(draft, file) };
    return withScratchFolder(
      (scratch) =>
        runtime.engine.run('fibre-directions', { ...job, ...files, scratch }, ({ fraction }) =>
          runtime.report({ task, fraction }),
        ),
      draft,
    );
  });
  return {
    numbers: { key, path: join(folder, file) },
    rotationsOf: (numbers) => numbers.map((number) => alongAxis(value.sums[number])),
    measured: { tensor: value.tensor, clarity: value.clarity },
  };
}

/** The specks that are no particle share the number 0, and one orientation. */
async function orientParticles(
  settings: OrientationFrom<'particles'>,
  position: number,
  { size, spacing, classes, phases }: Scan,
  runtime: StepRuntime,
): Promise<OrientationMap> {
  const selection = { classes: classes.path, wanted: [position], outside: phases.length, spacing };
  const watershed = await findWatershed({ selection, classesKey: classes.key, size, isOpenOutside: false }, runtime);
  const { key, numbers: path, count } = await splitParticles(watershed, settings, runtime);
  const random = seededRandom(settings.seed);
  const rotations = Array.from({ length: count + 1 }, () => drawRotation(settings.texture, random));
  return { numbers: { key, path }, rotationsOf: (numbers) => numbers.map((number) => rotations[number]) };
}

/** Nothing, where the whole phase has one orientation. `position` is that of the phase among the classes. */
export function mapOrientations(
  orientation: Orientation | undefined,
  position: number,
  scan: Scan,
  runtime: StepRuntime,
): Promise<OrientationMap> | undefined {
  if (orientation?.source === 'table') return importGrains(orientation, scan, runtime);
  if (orientation?.source === 'grains') return generateGrains(orientation, scan, runtime);
  if (orientation?.source === 'particles') return orientParticles(orientation, position, scan, runtime);
  return orientation?.source === 'fibres' ? measureFibres(orientation, position, scan, runtime) : undefined;
}
