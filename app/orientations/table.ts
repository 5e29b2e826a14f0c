// Reads the orientations of numbered grains.
import { InputError } from '../common/errors';
import { formatNumber, listOf } from '../common/format';
import { perAxis } from '../common/geometry';
import { fromBunge, fromQuaternion } from '../mechanics/rotations';
import type { Rows } from '../mechanics/tensors';
import { readTables, type NumberTable } from '../system/table-file';
import type { OrientationFrom } from './settings';

type AngleUnit = OrientationFrom<'table'>['angleUnit'];

const numberNames = ['grain', 'grainid', 'grainnumber', 'grainno', 'featureid', 'label', 'id', 'number', 'no'];
const angleNames = [
  ['phi1', 'phi', 'phi2'],
  ['φ1', 'φ', 'φ2'],
  ['bungeφ1', 'bungeφ', 'bungeφ2'],
  ['euler1', 'euler2', 'euler3'],
  ['eulerangles0', 'eulerangles1', 'eulerangles2'],
];
/** With the scalar part first. */
const quaternionNames = [
  ['qw', 'qx', 'qy', 'qz'],
  ['q0', 'q1', 'q2', 'q3'],
  ['w', 'x', 'y', 'z'],
];

function refuse(table: NumberTable, text: string): never {
  throw new InputError('bad-orientations', `"${table.file}" ${text}`);
}

/** The column of the grain numbers, and then three of angles or four of a quaternion. */
function columnsOf(table: NumberTable): number[] {
  const needed = 'Head its columns grain, phi1, Phi, phi2 for Bunge angles, or grain, qw, qx, qy, qz for quaternions.';
  if (table.headings.length === 0)
    refuse(table, `has no headings, so its columns could be angles or a quaternion, in any order. ${needed}`);
  const names = table.headings.map(({ name }) => name.replace(/_?(deg(rees?)?|rad(ians?)?)$/, ''));
  const parts = [...angleNames, ...quaternionNames]
    .map((wanted) => wanted.map((name) => names.indexOf(name)))
    .find((columns) => !columns.includes(-1));
  const number = table.column(...numberNames);
  if (parts && number !== undefined) return [number, ...parts];
  return refuse(
    table,
    `has the columns ${listOf(names, 8)}, with no ${parts ? 'grain numbers' : 'orientations'}. ${needed}`,
  );
}

function radiansPerUnit(table: NumberTable, columns: number[], largest: number, given: AngleUnit): number {
  const words = columns.map((column) => `${table.headings[column].name} ${table.headings[column].unit ?? ''}`).join();
  const [degrees, radians] = [/deg|°/i.test(words), /rad/i.test(words)];
  if (degrees && radians) refuse(table, 'has some angles in degrees and some in radians. Give all three in one unit.');
  const stated = degrees ? 'degrees' : radians ? 'radians' : undefined;
  if (given && stated && given !== stated)
    refuse(table, `says that its angles are in ${stated}, but angleUnit says ${given}. Correct one of them.`);
  const passesFullTurn = largest > 2 * Math.PI + 0.01;
  const unit = given ?? stated ?? (passesFullTurn || largest === 0 ? 'degrees' : undefined);
  if (!unit) {
    throw new InputError(
      'angle-unit',
      `The angles in "${table.file}" could be degrees or radians, since the largest is only ${formatNumber(largest)}. Set the orientation's angleUnit, or head a column like "phi1 (rad)".`,
    );
  }
  if (unit === 'radians' && passesFullTurn)
    refuse(
      table,
      `has an angle of ${formatNumber(largest)}, which is more than a full turn in radians. They are probably degrees.`,
    );
  return unit === 'radians' ? 1 : Math.PI / 180;
}

export async function readOrientations(path: string, angleUnit: AngleUnit): Promise<Map<number, Rows>> {
  const tables = await readTables(path);
  const table = tables.reduce((longest, other) => (other.rows.length > longest.rows.length ? other : longest));
  const [numberColumn, ...columns] = columnsOf(table);
  // Headings that are repeated on each page start further tables.
  const rows = tables.flatMap((other) =>
    JSON.stringify(other.headings) === JSON.stringify(table.headings) ? other.rows : [],
  );
  const values = rows.map((row) => columns.map((column) => table.number(row, column)));
  const largest = values.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const factor = columns.length === 3 ? radiansPerUnit(table, columns, largest, angleUnit) : 1;
  const rotations = new Map<number, Rows>();
  rows.forEach((row, position) => {
    const [number, parts] = [table.number(row, numberColumn), values[position]];
    if (!Number.isInteger(number)) throw table.problem(row, `The grain number ${number} is not a whole number.`);
    if (rotations.has(number)) throw table.problem(row, `Grain ${number} has a row already. Keep one of them.`);
    const length = Math.hypot(...parts);
    if (parts.length === 4 && Math.abs(length - 1) > 0.02)
      throw table.problem(
        row,
        `The quaternion has the length ${formatNumber(length)}, and not 1. Check its four parts.`,
      );
    rotations.set(number, parts.length === 4 ? fromQuaternion(parts) : fromBunge(perAxis((at) => factor * parts[at])));
  });
  return rotations;
}
