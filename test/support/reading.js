// A scan read as `analyze` reads it, and the verdict on that reading.
import { runProject } from '../../app/project/runner';
import { suggestRecipe } from '../../app/project/suggest';
import { randomFrom } from './cells.js';
import { pipelineOn } from './imaging.js';
import { Phantom, total } from './solids.js';
import { pipelineOf } from './solve.js';

export const smallScan = [56, 56, 40];

export async function withPores(solid, share, { radii = [1.5, 3.2], scanner } = {}) {
  const phantom = new Phantom(smallScan, solid);
  const volume = total(phantom.values);
  const pores = phantom.scatter(randomFrom(7), solid, { wanted: share * volume, radii, skin: 2 });
  return { scan: await phantom.replace(pores, 0).scan(scanner), porosity: total(pores) / volume, volume, pores };
}

/** `scan` is a volume, or the `scan` of a recipe. */
export async function readByDefault(scan, { answers, ...more } = {}) {
  const first = scan.values
    ? pipelineOn(scan, more)
    : Object.assign(pipelineOf({ scan, ...more }), { input: { scan, ...more } });
  const materials = [{ young: '110 GPa', poisson: 0.34 }];
  const recipe = await suggestRecipe({ studies: [{ type: 'pores' }], ...first.input }, first, { answers, materials });
  const pipeline = first.with(recipe);
  const { results } = await runProject(pipeline);
  const { pores } = results.studies;
  const solids = results.phases.filter(({ material }) => material !== 'void');
  return {
    ...{ recipe, pipeline, results, pores, solids },
    porosity: pores?.porosity?.total,
    range: pores?.errorBudget?.ranges[0],
    doubts: results.doubts.map(({ code }) => code),
  };
}

/** Of a porosity: 12 % of itself or 0.05 points for a dense specimen, and 2 points for a porous one. */
export function allowedError({ porosity, isPorous }) {
  return isPorous ? 0.02 : Math.max(0.12 * porosity, 0.0005);
}

/** A second solid may be 15 % of itself off. */
export function isRight({ porosity, solids }, truth) {
  const second = solids.length > 1 ? solids.at(-1).fraction : 0;
  return (
    Math.abs(porosity - truth.porosity) <= allowedError(truth) &&
    Math.abs(second - (truth.second ?? 0)) <= Math.max(0.15 * (truth.second ?? 0), 0.0005)
  );
}
