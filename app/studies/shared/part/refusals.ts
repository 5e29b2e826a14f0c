// Why a part cannot be solved, in the user's words.
import { InputError } from '../../../common/errors';
import { formatLengths, formatNumber } from '../../../common/format';
import { axes, axisNames, perAxis, type Triple } from '../../../common/geometry';
import type { PartSolid, Reach } from '../../../engine/protocol/part-jobs';
import type { SpecimenSpec } from '../../core/study';
import { surfaceLoads } from './conditions';
import type { LoadSettings, Conditions } from './inputs';

export function checkInputs({ fixtures, loads }: Conditions, { lengthUnit }: SpecimenSpec): void {
  if (fixtures.length === 0)
    throw new InputError('no-fixture', 'Nothing holds the part, so it can move freely. Add one of the "fixtures".');
  if (loads.length === 0 && !fixtures.some(({ displacement = {} }) => Object.values(displacement).some(Boolean)))
    throw new InputError(
      'no-load',
      'Nothing acts on the part. Add one of the "loads", or give a fixture a displacement.',
    );
  if (lengthUnit !== 'mm')
    throw new InputError(
      'no-voxel-size',
      'Forces on a part need its true size, but the voxel size is unknown. Give scan.voxelSize.',
    );
}

function describeVector(vector: Triple, digits = 3): string {
  const largest = Math.max(...vector.map(Math.abs));
  return vector.map((part) => formatNumber(Math.abs(part) < 1e-4 * largest ? 0 : part, digits)).join(', ');
}

function describeDirection(direction: Triple): string {
  const axis = axes.find((own) => Math.abs(direction[own]) > 0.995);
  return axis === undefined ? `the direction (${describeVector(direction, 2)})` : axisNames[axis];
}

function freedomOf({ direction, through }: NonNullable<PartSolid['motion']>): InputError {
  const motion = through
    ? `turn about an axis along ${describeDirection(direction)} through (${describeVector(through)}) mm`
    : `slide along ${describeDirection(direction)}`;
  return new InputError(
    'part-can-move',
    `The part can still move: the fixtures let it ${motion}. Add a fixture that stops this, or hold one fully.`,
  );
}

function problemOfLoad({ region, pressure, bearing }: LoadSettings, { held, acting }: Reach): string | undefined {
  if (held === 0)
    return `The solid in the region "${region}" is not joined to the fixtures, so nothing would carry its load. Check the threshold, and the regions of both.`;
  if (acting > 0) return undefined;
  if (pressure)
    return `The region "${region}" holds no surface for its pressure. Let it reach a voxel or more across the surface.`;
  return bearing
    ? `The region "${region}" holds no wall of a bore on the side that the pin presses on. Make its cylinder a voxel or two wider than the bore.`
    : `The region "${region}" holds only a point or a line, which cannot take this torque. Make it larger.`;
}

/** Throws unless all regions do what the user means, and the part is held fast. */
export function checkSolid(solid: PartSolid, inputs: Conditions, { size, spacing }: SpecimenSpec): void {
  const loads = surfaceLoads(inputs.loads);
  const reaches = [...solid.fixtures, ...solid.loads];
  const empty = [...inputs.fixtures, ...loads].find((_, item) => reaches[item].solid === 0);
  if (empty) {
    const sides = formatLengths(perAxis((axis) => size[axis] * spacing[axis]));
    throw new InputError(
      'region-off-solid',
      `The region "${empty.region}" touches no solid. Its positions count from the corner of the prepared scan, which measures ${sides}.`,
    );
  }
  const idle = inputs.fixtures.find((_, item) => solid.fixtures[item].acting === 0);
  if (idle) {
    const lack =
      idle.kind === 'pinned'
        ? 'wall of a bore. Make its cylinder a voxel or two wider than the bore'
        : 'single flat face. Keep it to one face, or give the fixture its "normal"';
    throw new InputError(
      'idle-fixture',
      `The ${idle.kind} fixture holds nothing, since the region "${idle.region}" has no ${lack}.`,
    );
  }
  if (solid.motion) throw freedomOf(solid.motion);
  const problem = loads.map((load, item) => problemOfLoad(load, solid.loads[item])).find(Boolean);
  if (problem) throw new InputError('idle-load', problem);
}
