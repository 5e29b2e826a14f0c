import { InputError } from '../../../common/errors';
import { plural } from '../../../common/format';
import { perAxis } from '../../../common/geometry';
import { checkDesign, openDesign } from '../../../scans/designs/design';
import { resolutionWarnings } from '../../../scans/designs/voxelise';
import { summariseField, type FieldSet } from '../../core/fields';
import type { Study } from '../../core/study';
import { elasticity } from '../../shared/linear/physics';
import { planLinear } from '../../shared/linear/plan';
import { alignDesign } from './align';
import { compareSurfaces } from './deviation';
import { latticeDigest } from './digest';
import { latticeInputs } from './inputs';
import { showsBox, solveBoth } from './mechanics';
import { presentLattice } from './present';
import type { LatticeResult } from './result';
import { bridgingWarnings, keepStruts, measureStruts, strutRows, summariseStruts } from './struts';

const partlyScanned =
  "The scan does not hold all of the design's box, so stiffness and stress are left out. Give only the cells that were scanned, or trim the design.";

export const lattice: Study<typeof latticeInputs, LatticeResult> = {
  type: 'lattice',
  title: 'Lattice against its design',
  question: 'Which defects does it have, and which matter?',
  summary: 'Deviation from the design, the state of each strut, loose powder, and the stiffness and stress of both.',
  inputs: latticeInputs,

  plan(inputs, spec) {
    checkDesign(inputs.design);
    if (spec.lengthUnit !== 'mm') {
      throw new InputError(
        'no-voxel-size',
        'A design has lengths in mm, but the voxel size of the scan is unknown. Give scan.voxelSize.',
      );
    }
    if (!inputs.mechanics) return undefined;
    // The design's box is about as large as the scan's, and there are two solves.
    const cost = planLinear(elasticity, inputs, spec);
    return { ...cost, likelyPasses: undefined, passes: [2 * cost.passes[0], 2 * cost.passes[1]] };
  },

  async run(inputs, context) {
    const started = performance.now();
    const { image } = context;
    const design = await openDesign(inputs.design, context.folder, context);
    const aligned = await alignDesign(design, inputs, context);
    const { deviation, powder, quantities, numbers } = await compareSurfaces(aligned, context);
    const measures = design.solid.struts.length > 0 ? await measureStruts(aligned, context) : undefined;
    const seconds = (performance.now() - started) / 1000;
    const isSolvable = showsBox(aligned, image);
    const solved = inputs.mechanics && isSolvable ? await solveBoth(aligned, inputs, context) : undefined;
    if (solved && solved.status !== 'ok') return solved;

    const { thinBelow, buildDirection } = inputs;
    const key = JSON.stringify([aligned.key, solved?.result.key, thinBelow, buildDirection]);
    const rows = measures && strutRows(aligned, measures, solved?.result.stresses ?? {}, inputs, image);
    const records = rows && (await keepStruts(rows, key, numbers, context));
    const struts = rows ? summariseStruts(rows) : null;
    const fields: FieldSet = {
      key,
      steps: [''],
      quantities: [...quantities, ...(solved?.result.quantities ?? []), ...(records?.quantities ?? [])],
    };
    const result: LatticeResult = {
      design: { name: design.name, description: design.description },
      fit: aligned.fit,
      deviation,
      powder,
      struts,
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
      ...(inputs.mechanics && !isSolvable ? [partlyScanned] : []),
      ...(solved && rows && inputs.boundary === 'periodic' ? bridgingWarnings(aligned, rows) : []),
      ...(solved?.warnings ?? []),
    ];
    return { status: 'ok', seconds: seconds + (solved?.seconds ?? 0), warnings, result, fields, records };
  },

  present: presentLattice,
  digest: latticeDigest,
};
