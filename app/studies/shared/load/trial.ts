// The load by which pieces of a specimen stand in for a load history: one pull along its gauge.
import { clamp, perAxis, product, voigtNames, type Triple } from '../../../common/geometry';
import type { Exponents, Grading } from '../../../engine/protocol/grid-jobs';
import type { EngineLaw } from '../../../engine/protocol/law-jobs';
import type { LoadModel } from '../../../engine/protocol/load-jobs';
import { engineLawOf } from '../../../materials/engine-law';
import { cellGrid } from '../../core/grid';
import type { Phase, Specimen } from '../../core/study';
import { hasPores, loadedAxes } from '../failure/graded-cells';
import { elasticConstants } from '../failure/resistance';
import type { FailureTest } from '../failure/trials';
import { pointOf, type Gauge } from './curve';
import { engineSegments, fixedBy, type Segment } from './path';
import { lawsToSolve } from './solve';

/** The positions of a trial's measures: its modulus, its stress at about 0.2 % offset, and that at its end. */
export const loadMeasures = { modulus: 0, yield: 1, end: 2 };

/** Boxels of solids alone are laminates, which need no calibration. */
export function wantsCalibration(specimen: Specimen, cells: Triple): boolean {
  return product(cells) < product(specimen.size) && hasPores(specimen) && specimen.grid.poreMixing === 'calibrated';
}

export function poreGrading(solids: unknown[], loaded: number[], exponents: Exponents): Grading {
  const ones = solids.map(() => 1);
  return { stiffnesses: ones, strengths: ones, loaded: loadedAxes(loaded), exponents };
}

/** The least elastic strain at which a solid yields. Nothing, if none does. */
export function yieldStrainOf(solids: Phase[]): number | undefined {
  const strains = solids.flatMap(({ material }) =>
    material !== 'void' && material.yieldStress !== undefined
      ? material.yieldStress / elasticConstants(material).young
      : [],
  );
  return strains.length > 0 ? Math.min(...strains) : undefined;
}

function fittedOf(solids: Phase[], laws: EngineLaw[], finite: boolean): FailureTest['fitted'] {
  // A factor on the strain has no meaning at finite strain, so one exponent serves for all.
  if (finite || yieldStrainOf(solids) === undefined) return ['strength'];
  return laws.length === 1 && laws[0].kind === 'von-mises'
    ? ['stiffness', 'strength', 'hardening']
    : ['stiffness', 'strength'];
}

export interface LoadTrial {
  specimen: Specimen;
  solids: Phase[];
  cells: Triple;
  settings: Pick<LoadModel, 'boundary' | 'finite' | 'thinAxis' | 'precision' | 'reflected'>;
  gauge: Gauge;
  /** The gauge's strain at the end of the first loading, with its sign. */
  reach: number;
}

export function yieldTest({ specimen, solids, cells, settings, gauge, reach }: LoadTrial): FailureTest {
  const laws = lawsToSolve({ laws: solids.flatMap(({ material }) => engineLawOf(material) ?? []), path: [] });
  const { finite, thinAxis, precision } = settings;
  const loaded = gauge.tensor.flatMap((part, entry) => (part === 0 ? [] : entry));
  const stressRatio = Object.fromEntries(loaded.map((entry) => [voigtNames[entry], gauge.tensor[entry]]));
  const yielded = 0.8 * (yieldStrainOf(solids) ?? 0.003) + 0.002;
  const ends = [yielded, clamp(Math.abs(reach), 1.5 * yielded, Math.max(1.5 * yielded, finite ? 0.2 : 0.05))];
  const path = ends.map((end): Segment => ({ stressRatio, extension: (reach < 0 ? -1 : 1) * end, steps: 3, time: 1 }));
  const shared = {
    ...{ laws, finite, thinAxis, precision, tolerance: 2e-3, maxIterations: 1500, mostCuts: 3, temperature: 293.15 },
    ...({ scheme: 'hourglass', solver: 'newton' } as const),
    reflected: perAxis(() => false),
  };
  const fitted = fittedOf(solids, laws, finite);
  const rules = {
    ...specimen.grid,
    poreMixing: specimen.grid.poreMixing === 'majority' ? 'majority' : 'voigt',
  } as const;
  return {
    ...{ specimen, solids, cells, loaded, fitted },
    boundary: settings.reflected.some(Boolean) ? { kind: 'periodic' } : settings.boundary,
    identity: ['yield', shared, path, [rules.mixing, rules.poreMixing, rules.normals, rules.padding]],
    async measure({ grid, boundary, exponents }, engine) {
      const { status, elastic, steps } = await engine.run('load', {
        ...{ ...shared, boundary, path: engineSegments(path, fixedBy(boundary)), snapshots: {} },
        grid: cellGrid(grid.volume, grid.spacing, grid.cells, rules),
        grading: exponents && poreGrading(solids, loaded, exponents),
      });
      if (status !== 'converged' || !elastic) return null;
      const [[strain, stress], ...later] = [elastic, steps[2], steps[5]].map((state) => pointOf(gauge, state));
      const [atYield, atEnd] = later.map((point) => Math.abs(point[1]));
      return [fitted.length === 1 ? atYield : stress / strain, atYield, atEnd];
    },
  };
}
