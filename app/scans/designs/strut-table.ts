// Struts from a table: either with the coordinates of both ends in each row, or with the names of two nodes.
import { InputError } from '../../common/errors';
import { axisNames, perAxis, type Triple } from '../../common/geometry';
import { unitFactor } from '../../common/units';
import type { Strut } from '../../engine/protocol/design-jobs';
import type { NumberTable, TableRow } from '../../system/table-file';

/** The words for a strut's two ends. */
const endNames = [
  ['1', '2'],
  ['0', '1'],
  ['start', 'end'],
  ['from', 'to'],
  ['a', 'b'],
  ['i', 'j'],
  ['source', 'target'],
];
const diameterNames = ['diameter', 'strutdiameter', 'd', 'dia', 'thickness'];
const radiusNames = ['radius', 'strutradius', 'r'];
const layouts =
  'Head its columns x1, y1, z1, x2, y2, z2, diameter; or give the nodes as id, x, y, z and the struts as start, end, diameter.';

type Ends<Value> = [Value, Value];

function allFound<Columns extends number[]>(columns: (number | undefined)[]): Columns | undefined {
  return columns.includes(undefined) ? undefined : (columns as Columns);
}

function coordinateColumns(table: NumberTable): Ends<Triple> | undefined {
  const of = (end: string): Triple | undefined =>
    allFound<Triple>(axisNames.map((axis) => table.column(axis + end, end + axis)));
  return endNames.map((ends) => ends.map(of)).find((ends): ends is Ends<Triple> => ends.every(Boolean));
}

function nodeColumns(table: NumberTable): Ends<number> | undefined {
  const of = (end: string): number | undefined => table.column(`node${end}`, `${end}node`, `n${end}`, end);
  return endNames.map((ends) => allFound<Ends<number>>(ends.map(of))).find(Boolean);
}

function positionColumns(table: NumberTable): Triple | undefined {
  return allFound<Triple>(axisNames.map((axis) => table.column(axis)));
}

/** In mm. */
function lengthIn(table: NumberTable, row: TableRow, column: number, scale: number): number {
  const { unit } = table.headings[column];
  const factor = unit === undefined ? scale : unitFactor('length', unit);
  if (factor !== undefined) return factor * table.number(row, column);
  throw table.problem(row, `The unit "${unit}" of column ${column + 1} is no length. Head it like "x1 (mm)".`);
}

function pointIn(table: NumberTable, row: TableRow, columns: Triple, scale: number): Triple {
  return perAxis((axis) => lengthIn(table, row, columns[axis], scale));
}

/** A spreadsheet may write the node 7 as 7.0 in one column only. */
function nodeName(cell = ''): string {
  return cell.replace(/^\+?0*(\d+)([.,]0*)?$/, '$1');
}

function readNodes(tables: NumberTable[], scale: number): Map<string, Triple> {
  const nodes = new Map<string, Triple>();
  for (const table of tables) {
    const [columns, id] = [positionColumns(table), table.column('id', 'node', 'nodeid', 'name', 'index', 'number')];
    if (!columns) continue;
    if (id === undefined) throw table.problem(table.rows[0], 'The nodes have no names. Add a column headed "id".');
    for (const row of table.rows) {
      const name = nodeName(row.cells[id]);
      if (nodes.has(name)) throw table.problem(row, `The node "${name}" is listed twice. Give each its own id.`);
      nodes.set(name, pointIn(table, row, columns, scale));
    }
  }
  return nodes;
}

function endsIn(table: NumberTable, nodes: Map<string, Triple>, scale: number): ((row: TableRow) => Triple[]) | null {
  const [coordinates, names] = [coordinateColumns(table), nodeColumns(table)];
  if (coordinates) return (row) => coordinates.map((columns) => pointIn(table, row, columns, scale));
  if (!names) return null;
  return (row) =>
    names.map((column) => {
      const node = nodes.get(nodeName(row.cells[column]));
      if (node) return node;
      const advice = nodes.size > 0 ? 'Add it to the nodes.' : 'Name the file with the nodes as "nodes".';
      throw table.problem(row, `There is no node "${row.cells[column] ?? ''}". ${advice}`);
    });
}

export function hasThickness(table: NumberTable): boolean {
  return table.column(...diameterNames, ...radiusNames) !== undefined;
}

function radiusIn(table: NumberTable, row: TableRow, scale: number): number {
  const diameter = table.column(...diameterNames);
  const column = diameter ?? table.column(...radiusNames);
  if (column === undefined)
    throw table.problem(row, 'The struts have no thickness. Add a column "diameter", or give strutDiameter.');
  const radius = lengthIn(table, row, column, scale) / (diameter === undefined ? 1 : 2);
  if (radius > 0) return radius;
  throw table.problem(row, 'The thickness of this strut is not above 0. Correct it, or remove the row.');
}

/** In mm, and in the order of the rows. `scale` is the size in mm of a length without a unit. */
export function strutsOfTables(tables: NumberTable[], scale: number, radius?: number): Strut[] {
  const nodes = readNodes(tables, scale);
  const struts: Strut[] = [];
  for (const table of tables) {
    const endsOf = endsIn(table, nodes, scale);
    // What stands above the struts is a preamble. Rows below them must not get lost.
    if (!endsOf && struts.length > 0 && !positionColumns(table))
      throw table.problem(table.rows[0], `The line above starts a table of neither nodes nor struts. ${layouts}`);
    if (!endsOf) continue;
    for (const row of table.rows) {
      const [start, end] = endsOf(row);
      if (String(start) === String(end))
        throw table.problem(row, 'Both ends of this strut lie at the same point. Correct it, or remove the row.');
      struts.push({ start, end, radius: radius ?? radiusIn(table, row, scale) });
    }
  }
  if (struts.length > 0) return struts;
  throw new InputError('bad-table', `"${tables[0].file}" holds no struts that can be read. ${layouts}`);
}
