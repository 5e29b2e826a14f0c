// Finds the tensile curve in a file's tables.
import { InputError } from '../common/errors';
import { unitFactor } from '../common/units';
import type { Heading, NumberTable } from '../system/table-file';
import type { TensileCurve } from './fit-curve';
import type { Point } from './fit-hardening';

/** What overrules the headings. */
export interface CurveOptions {
  measure?: TensileCurve['measure'];
  strainUnit?: string;
  stressUnit?: string;
}

export interface ReadCurve extends TensileCurve {
  /** What the file did not say, as sentences for the user. */
  guesses: string[];
}

const strainName = /strain(?!rate)|dehnung|d[eé]forma|^(true|eng)?(eps|ε)/;
const stressName = /stress|spannung|contrainte|^(true|eng)?(sig|σ)|^([mgk]pa|ksi|psi)$/;
const otherStrain = /plastic|transverse|lateral|quer/;
const isTrue = ({ name, unit }: Heading): boolean => /true|wahr|vraie/i.test(`${name} ${unit}`);

function columnsOf(table: NumberTable): [strain: number, stress: number] | undefined {
  const { headings, rows } = table;
  if (headings.length === 0) return rows[0].cells.filter(Boolean).length === 2 ? [0, 1] : undefined;
  const named = (pattern: RegExp): number[] =>
    headings.flatMap(({ name }, column) => (pattern.test(name) && !otherStrain.test(name) ? [column] : []));
  const [strains, stresses] = [named(strainName), named(stressName)];
  // A row of bare units reads as headings, in which "%" has no name.
  if (headings.length === 2 && stresses.length === 1 && /^(mm)?$/.test(headings[1 - stresses[0]].name))
    return [1 - stresses[0], stresses[0]];
  // Where a file has both measures, the engineering one shows where necking starts.
  const pick = (columns: number[]): number => columns.find((column) => !isTrue(headings[column])) ?? columns[0];
  return strains.length > 0 && stresses.length > 0 ? [pick(strains), pick(stresses)] : undefined;
}

function strainFactor(unit: string): number | undefined {
  const plain = unit.normalize('NFKC').toLowerCase().replaceAll('μ', 'u').replaceAll(' ', '');
  if (/^(%|percent|pct)$/.test(plain)) return 0.01;
  if (/^(uε|ue|microstrain|ustrain)$/.test(plain)) return 1e-6;
  if (/^(1|-|fraction)$/.test(plain)) return 1;
  const [change, length] = plain.split('/').map((part) => unitFactor('length', part));
  return change && length ? change / length : undefined;
}

/** A solid that yields has carried a quarter of its strength well before 2.5 % of strain. */
function looksLikePercent(points: Point[]): boolean {
  const peak = points.reduce((most, [, stress]) => Math.max(most, stress), 0);
  const [strain, stress] = points.find((point) => point[1] >= peak / 4) ?? [0, 1];
  return ((strain - points[0][0]) * peak) / stress > 0.1;
}

export function curveOf(file: string, tables: NumberTable[], options: CurveOptions = {}): ReadCurve {
  const refuse = (message: string): never => {
    throw new InputError('bad-curve', `"${file}": ${message}`);
  };
  const found = tables.flatMap((table) => {
    const columns = columnsOf(table);
    return columns ? [{ table, columns }] : [];
  });
  const { table, columns } =
    found.sort((left, right) => right.table.rows.length - left.table.rows.length).at(0) ??
    refuse('It has no columns of strain and stress. Head them like "Strain (%)" and "Stress (MPa)".');
  const headings = columns.map((column): Heading => table.headings.at(column) ?? { name: '' });
  if (!options.measure && isTrue(headings[0]) !== isTrue(headings[1]))
    refuse('Only one of its strain and stress is headed "true". Give both in the same measure, and head them alike.');
  const measure = options.measure ?? (isTrue(headings[0]) ? 'true' : 'engineering');
  const given = table.rows.map((row): Point => [table.number(row, columns[0]), table.number(row, columns[1])]);

  const guesses: string[] = [];
  const guess = (unit: string, sentence: string): string => {
    guesses.push(sentence);
    return unit;
  };
  if (found.length > 1) guesses.push(`The file has ${found.length} curves. The longest was used.`);
  if (!options.measure && !headings.some(({ name }) => /true|wahr|vraie|eng|nominal/.test(name)))
    guesses.push('The curve was read as engineering stress and strain.');
  const guessStrainUnit = (): string =>
    looksLikePercent(given)
      ? guess('%', 'The strain was read as per cent, from its size.')
      : guess('1', 'The strain was read as a fraction, from its size.');
  const strainUnit =
    options.strainUnit ??
    headings[0].unit ??
    /(percent|pct|microstrain)$/.exec(headings[0].name)?.[1] ??
    guessStrainUnit();
  const stressUnit =
    options.stressUnit ??
    headings[1].unit ??
    /([mgk]?pa|ksi|psi)$/.exec(headings[1].name)?.[1] ??
    // No solid carries 100 GPa.
    (given.some(([, stress]) => Math.abs(stress) > 1e5)
      ? guess('Pa', 'The stress was read as Pa, from its size.')
      : guess('MPa', 'The stress was read as MPa.'));
  const strainScale = strainFactor(strainUnit) ?? refuse(`"${strainUnit}" is not a unit of strain. Use % or mm/mm.`);
  const stressScale =
    unitFactor('stress', stressUnit) ?? refuse(`"${stressUnit}" is not a unit of stress. Use one like MPa.`);
  if (given.some(([, stress]) => Math.abs(stress) * stressScale > 1e5))
    refuse(`In ${stressUnit}, its stress would pass 100 GPa, which no solid carries. Correct the unit of that column.`);
  return { points: given.map(([strain, stress]) => [strain * strainScale, stress * stressScale]), measure, guesses };
}
