// The solid of a part that its fixtures hold.
import { join } from 'node:path';
import { product, type Triple } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { LinearModel } from '../../../engine/protocol/linear-jobs';
import type { PartSolid } from '../../../engine/protocol/part-jobs';
import { cellGrid, cellsOf, chooseBoxel } from '../../core/grid';
import type { Specimen, StudyContext } from '../../core/study';
import { multigridBytes } from '../linear/multigrid';
import { elasticity } from '../linear/physics';
import { specimenIn } from '../linear/whole-specimen';
import { conditionsOf, type Setting } from './conditions';
import type { Conditions } from './inputs';
import { checkSolid } from './refusals';

export interface HeldPart {
  specimen: Specimen;
  solids: Specimen['phases'];
  solid: Kept<PartSolid>;
  boxel: Triple;
  model: LinearModel;
  /** With the path of the segmented scan, and with its key. */
  settings: Record<'live' | 'keyed', Setting>;
}

export async function holdPart(inputs: Conditions, context: StudyContext): Promise<HeldPart> {
  const { image } = context;
  const specimen = await specimenIn({ from: [0, 0, 0], size: image.size }, context);
  const { size, spacing, phases, blend, grid, whole } = specimen;
  const solids = phases.filter((phase) => elasticity.moduliOf(phase));
  const materialOfClass = phases.map((phase) => solids.indexOf(phase) + 1);
  const setting = { size, spacing, solids, regions: whole?.regions ?? [] };
  const settings = {
    live: { ...setting, classes: image.classes.path },
    keyed: { ...setting, classes: image.classes.key },
  };
  const conditions = (own: Setting): ReturnType<typeof conditionsOf> =>
    conditionsOf(inputs.fixtures, inputs.loads, own);
  const files = (folder: string): string[] => ['materials.nrrd', 'blend.nrrd'].map((name) => join(folder, name));
  const identity = [specimen.classes.key, blend?.key, materialOfClass, spacing];
  const solid = await context.keep('part-solid', [identity, conditions(settings.keyed)], (draft) => {
    context.report({ task: 'Finding what the fixtures hold' });
    const [output, shares] = files(draft);
    return context.engine.run('part-solid', {
      ...{ classes: specimen.classes.path, materialOfClass, spacing, output, conditions: conditions(settings.live) },
      blend: blend && { input: blend.path, output: shares },
    });
  });
  checkSolid(solid.value, inputs, specimen);
  const boxel = chooseBoxel(size, grid, (cells) => multigridBytes(cells, size, solid.value.voxels / product(size)));
  const [volume, shares] = files(solid.folder);
  // A boxel on the surface must keep all the nodes that its solid has, so it takes the volume average.
  const rules = { ...grid, poreMixing: 'voigt' } as const;
  const model: LinearModel = {
    grid: {
      ...cellGrid(volume, spacing, cellsOf(size, boxel), rules),
      ...(blend && { blend: shares, materialOfClass }),
    },
    components: 3,
    moduli: solids.map((phase) => elasticity.moduliOf(phase) ?? []),
  };
  return { specimen, solids, solid, boxel, model, settings };
}
