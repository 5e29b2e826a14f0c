import { plural } from '../../../common/format';
import { perAxis } from '../../../common/geometry';
import type { Strut } from '../../../engine/protocol/design-jobs';
import { checkDesign, openDesign } from '../../../scans/designs/design';
import type { DesignSettings } from '../../../scans/designs/settings';
import { resolutionWarnings } from '../../../scans/designs/voxelise';
import { summariseField, type FieldSet } from '../../core/fields';
import { needVoxelSize } from '../../core/selection';
import type { Study, StudyContext } from '../../core/study';
import { alignDesign, type Aligned } from '../../shared/design/align';
import { scannedPart } from '../../shared/design/scanned-part';
import { earlierWarning } from '../../shared/earlier-release';
import { elasticity } from '../../shared/linear/physics';
import { planLinear } from '../../shared/linear/plan';
import { compareSurfaces } from './deviation';
import { latticeDigest } from './digest';
import { latticeInputs, type LatticeInputs } from './inputs';
import { showsBox, solveBoth } from './mechanics';
import { measureNodes } from './nodes';
import { certifiedLattice, presentLattice } from './present';
import type { LatticeResult } from './result';
import { bridgingWarnings, keepStruts, measureStruts, strutRows, summariseStruts } from './struts';
import { boxOfMesh, latticeOfScan, strutsOfMesh, type Lattice } from './truss';
import { asDesigned } from '../../shared/design/as-designed';

const partlyScanned =
  "The scan does not hold all of the design's box, so stiffness and stress are left out. Give only the cells that were scanned, or trim the design.";

const isGiven = ({ kind, path }: DesignSettings): boolean => (kind ?? path) !== undefined;

async function placeDesign(inputs: LatticeInputs, by: 'local' | 'classes', context: StudyContext): Promise<Aligned> {
  const design = isGiven(inputs.design) ? await openDesign(inputs.design, context.folder, context) : undefined;
  const scanned = await scannedPart({ by }, context);
  return design
    ? alignDesign(design, scanned, inputs, context)
    : latticeOfScan(inputs.design, scanned, await scannedPart({ by, isOuter: true }, context), context);
}

export const lattice: Study<typeof latticeInputs, LatticeResult> = {
  type: 'lattice',
  title: 'Lattice against its design',
  question: 'Which defects does it have, and which matter?',
  summary: 'Deviation from the design, the state of each strut, loose powder, and the stiffness and stress of both.',
  inputs: latticeInputs,

  plan(inputs, spec) {
    if (isGiven(inputs.design)) checkDesign(inputs.design);
    needVoxelSize('A design has lengths in mm', spec);
    if (!inputs.mechanics || !isGiven(inputs.design)) return undefined;
    // The design's box is about as large as the scan's, and there are two solves.
    const cost = planLinear(elasticity, inputs, spec);
    return { ...cost, likelyPasses: undefined, passes: [2 * cost.passes[0], 2 * cost.passes[1]] };
  },

  async run(inputs, context) {
    const started = performance.now();
    const { image } = context;
    // With a threshold, the user has said where the surface lies.
    const by = image.fine ? 'local' : 'classes';
    const placed = await placeDesign(inputs, by, context);
    const { design } = placed;
    const findStruts = (): Promise<Strut[]> =>
      design.solid.facets ? strutsOfMesh(placed, context) : Promise.resolve(design.solid.struts);
    const { deviation, powder, quantities, numbers, isEarlier } = await compareSurfaces(
      placed,
      by,
      findStruts,
      context,
    );
    const found = isEarlier ? design.solid.struts : await findStruts();
    const aligned: Lattice = {
      ...placed,
      struts: found,
      design: { ...design, box: design.solid.facets ? boxOfMesh(design, found) : design.box },
    };
    const measures = found.length > 0 ? await measureStruts(aligned, inputs, context) : undefined;
    const seconds = (performance.now() - started) / 1000;
    const [wantsSolve, isSolvable] = [inputs.mechanics && isGiven(inputs.design), showsBox(aligned, image)];
    const solved = wantsSolve && isSolvable ? await solveBoth(aligned, inputs, context) : undefined;
    if (solved && solved.status !== 'ok') return solved;

    const { thinBelow, buildDirection } = inputs;
    const key = JSON.stringify([aligned.key, solved?.result.key, thinBelow, buildDirection]);
    const rows = measures && strutRows(aligned, measures, solved?.result.stresses ?? {}, inputs, image);
    const records = rows && (await keepStruts(rows, key, numbers, context));
    const struts = rows ? summariseStruts(rows) : null;
    const fields: FieldSet = {
      key,
      steps: [''],
      quantities: [
        ...quantities,
        ...(solved?.result.quantities ?? []),
        ...(records?.quantities ?? []),
        ...(isGiven(inputs.design) ? [await asDesigned(placed, context)] : []),
      ],
    };
    const result: LatticeResult = {
      design: { name: design.name, description: design.description },
      hasDesign: isGiven(inputs.design),
      fit: aligned.fit,
      deviation,
      powder,
      struts,
      nodes: measures ? await measureNodes(aligned, context) : null,
      withoutPlates: aligned.part.gap !== undefined,
      mechanics: solved?.result.mechanics ?? null,
      thinBelow,
      buildDirection,
      scale: (await summariseField(fields, quantities[0], context)).scale,
      through: struts?.rows[0].voxel ?? perAxis((axis) => Math.floor(image.size[axis] / 2)),
    };
    const warnings = [
      ...design.warnings,
      ...aligned.warnings,
      ...resolutionWarnings(design, Math.max(...image.spacing), 'Scan at a finer voxel size.'),
      ...(struts?.unseen ? [`The scan does not hold all of ${plural(struts.unseen, 'strut')}, marked "unseen".`] : []),
      ...(wantsSolve && !isSolvable ? [partlyScanned] : []),
      ...(isEarlier ? [earlierWarning('counted the walls of pores and end plates as deviation')] : []),
      ...(solved && rows && inputs.boundary === 'periodic' ? bridgingWarnings(aligned, rows) : []),
      ...(solved?.warnings ?? []),
    ];
    return { status: 'ok', seconds: seconds + (solved?.seconds ?? 0), warnings, result, fields, records };
  },

  inspects: true,
  certified: certifiedLattice,
  present: presentLattice,
  digest: latticeDigest,
};
