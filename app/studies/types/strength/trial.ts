// The limit load on calibrated boxels, and that of pieces of the specimen.
import type { StrengthDomain } from '../../../engine/protocol/crack-jobs';
import type { Boundary, Exponents, Grade, Grading } from '../../../engine/protocol/grid-jobs';
import type { Triple } from '../../../common/geometry';
import type { Specimen } from '../../core/study';
import { gradeCells, loadedAxes } from '../../shared/failure/graded-cells';
import { solidsOf } from '../../shared/failure/plain-model';
import type { FailureTest } from '../../shared/failure/trials';
import { loadingOf, type NamedLoad } from './loads';

/** As in native/physics/limit_load: the penalty over the weakest solid's strength. */
const usualPenalty = 0.15;

function entriesOf({ components }: NamedLoad): number[] {
  return components.flatMap((part, entry) => (part === 0 ? [] : entry));
}

export function gradingOf(domains: StrengthDomain[], load: NamedLoad, exponents: Exponents): Grading {
  const strengths = domains.map(({ shear }) => shear ?? null);
  return { stiffnesses: domains.map(() => 1), strengths, loaded: loadedAxes(entriesOf(load)), exponents };
}

/** A boxel with a pore in it can change its volume. The nearly empty ones must not set the penalty. */
export function gradedDomains(
  domains: StrengthDomain[],
  grades: Grade[],
): { domains: StrengthDomain[]; penalty: number } {
  const graded = grades.map(({ material, strength, pressure = Infinity }): StrengthDomain => {
    const { shear, pressure: own = Infinity } = domains[material - 1];
    if (shear === undefined) return {};
    const least = Math.min(strength * own, pressure * Math.sqrt(3 / 2) * shear);
    return { shear: strength * shear, pressure: Number.isFinite(least) ? least : undefined };
  });
  return { domains: graded, penalty: usualPenalty * Math.min(...domains.map(({ shear = Infinity }) => shear)) };
}

export function limitTest(
  specimen: Specimen,
  study: { cells: Triple; boundary: Boundary },
  domains: StrengthDomain[],
  load: NamedLoad,
): FailureTest {
  const settings = { operator: 'rotated' as const, tolerance: 3e-3, maxIterations: 2000, loads: [loadingOf(load)] };
  return {
    ...{ specimen, ...study, solids: solidsOf(specimen), loaded: entriesOf(load), fitted: ['strength'] },
    identity: ['limit', domains, settings],
    async measure({ grid, size, boundary, exponents, folder }, engine) {
      // Limit analysis knows sliding platens alone.
      if (boundary.kind === 'bonded') return null;
      const graded = exponents && (await gradeCells(grid, size, gradingOf(domains, load, exponents), folder, engine));
      const cells = graded ? { grid: graded.grid, ...gradedDomains(domains, graded.grades) } : { grid, domains };
      const [{ converged, unbounded, dual }] = await engine.run('limit-load', { ...settings, ...cells, boundary });
      return converged && !unbounded ? [dual] : null;
    },
  };
}
