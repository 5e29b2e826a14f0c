// A coarse part, each of whose elements owns a cell of another project's microstructure, in which the cracks grow.
import { InputError } from '../../../common/errors';
import { formatBytes, formatSize } from '../../../common/format';
import { perAxis, product, type Triple } from '../../../common/geometry';
import { cellsOf, memoryFor } from '../../core/grid';
import type { Cost, Outcome, SpecimenSpec, StudyContext } from '../../core/study';
import { volumeAverage } from '../../shared/failure/calibration';
import { keepGraded } from '../../shared/failure/graded-cells';
import { gridWarnings, plainModel, solidsOf } from '../../shared/failure/plain-model';
import { elasticConstants } from '../../shared/failure/resistance';
import { poreGrading } from '../../shared/load/trial';
import { holdPart, type HeldPart } from '../../shared/part/held-part';
import { partOnCells, usualStrain } from '../../shared/part/history';
import type { Conditions } from '../../shared/part/inputs';
import { elasticWorks } from '../../shared/part/works';
import type { FractureInputs } from './inputs';
import { outcomeOf } from './outcome';
import { checkPart, completePart, partPath, readerOf } from './part';
import { planFracture } from './plan';
import type { CrackedPart } from './result';
import { solveFracture } from './solve';

/** Of all the microstructures together. Automatic boxels keep to it, since the time is that of one crack on as many. */
const usualCells = 2e6;
const bytesOfCell = 260;

export function planTwoScales(inputs: FractureInputs, conditions: Conditions, spec: SpecimenSpec): Cost {
  checkPart(inputs, conditions, spec);
  const refuse = (message: string): never => {
    throw new InputError('two-scales', message);
  };
  if (inputs.model === 'ductile') refuse('Two scales take the brittle models. Choose phase-field or gradient-damage.');
  if (inputs.notch ?? inputs.starter !== 'none')
    refuse('Two scales take no notch and no starter. Remove it, or the microstructure.');
  if (inputs.microstructure?.phase !== undefined)
    refuse('In a crack study all of the part is made of the microstructure. Leave out its "phase".');
  const edge = Math.round(Math.cbrt(usualCells));
  return { cells: [edge, edge, edge], bytes: bytesOfCell * usualCells, passes: [3000, 40_000] };
}

function elementsOf({ specimen: { size, grid }, solid }: HeldPart, inner: Triple): Triple {
  // Boxels reach out of the solid, so more of them hold some.
  const countOf = (cells: Triple): number =>
    product(inner) *
    product(cells) *
    Math.min(1, (solid.value.voxels / product(size)) * Math.cbrt(product(size) / product(cells)));
  const cellsAt = (edge: number): Triple => cellsOf(size, [edge, edge, edge]);
  let edge = 1;
  while (countOf(cellsAt(edge)) > usualCells && edge < Math.max(...size)) edge++;
  const { boxel } = grid;
  const cells =
    boxel === 'auto'
      ? cellsAt(edge)
      : cellsOf(
          size,
          perAxis((axis) => (typeof boxel === 'number' ? boxel : boxel[axis])),
        );
  if (bytesOfCell * countOf(cells) <= memoryFor(grid)) return cells;
  throw new InputError(
    'out-of-memory',
    `${formatSize(cells)} elements with ${formatSize(inner)} cells each need ${formatBytes(bytesOfCell * countOf(cells))} of memory. Set the boxel size of this project to auto, or crop the microstructure.`,
  );
}

export async function crackTwoScales(
  inputs: FractureInputs,
  conditions: Conditions,
  project: string,
  context: StudyContext,
): Promise<Outcome<CrackedPart>> {
  const held = await holdPart(conditions, context);
  const inner = await (await (await context.project(project)).context()).specimen();
  const ofCell = planFracture({ ...inputs, boundary: 'periodic', direction: undefined }, inner, true);
  const cell = await plainModel(
    inner,
    solidsOf(inner),
    { cells: ofCell.cells, boundary: { kind: 'periodic' } },
    context,
  );
  if (!cell.pieces.windings.some((piece) => piece.length === 3))
    throw new InputError(
      'two-scales',
      `The solid of ${project} does not hold together along all three axes when it is repeated. Check its segmentation.`,
    );
  const [{ specimen }, cells] = [held, elementsOf(held, ofCell.cells)];
  const voxels = { grid: { volume: held.model.grid.volume, spacing: specimen.spacing, cells }, key: held.solid.key };
  const { grid, key, grades } = await keepGraded(
    voxels,
    specimen.size,
    poreGrading(held.solids, [], volumeAverage),
    context,
  );
  const works = await elasticWorks(held, conditions, cells, context);
  // The loads' own scale comes from the materials that the part's project names, which may be far from the real one.
  const youngOf = (spec: SpecimenSpec): number =>
    Math.max(...solidsOf(spec).map(({ material }) => elasticConstants(material).young));
  const strain = usualStrain(works, held) * (works.loaded > 0 ? youngOf(specimen) / youngOf(inner) : 1);
  const settings = {
    ...{ ...ofCell.settings, boundary: { kind: 'bonded' } as const, path: partPath(ofCell.onset / strain, false) },
    ...{ fills: grades.map(({ fill }) => fill), frames: inputs.savedSteps ?? 60 },
  };
  const { part, identity } = partOnCells(held, conditions);
  const extras = { job: { part, microstructure: cell.grid }, key: [identity, cell.identity] };
  const kept = await solveFracture({ grid, key, settings }, extras, readerOf(works, conditions), context);
  const warnings = [...ofCell.warnings, ...gridWarnings(inner, ofCell.cells)].map(
    (text) => `Of the microstructure: ${text}`,
  );
  const given = { inputs, plan: { ...ofCell, cells, warnings }, spec: specimen, periodic: false };
  const microstructure = { project, cells: ofCell.cells };
  return outcomeOf(kept, given, (run) => ({ ...completePart(kept, conditions)(run), microstructure }), context);
}
