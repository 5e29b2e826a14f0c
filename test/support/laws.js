// Materials of the papers, and a way to drive one at a single point.
import { afterAll, expect } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { ResidentEngines } from '../../app/engine/resident-engines';
import { engineLawOf } from '../../app/materials/engine-law';
import { propertiesSchema } from '../../app/materials/schema';

const residents = new ResidentEngines();
afterAll(() => residents.close());

export const metal = { young: 1e5, poisson: 0.3, yieldStress: 100 };
/** Mercier et al. 2019. */
export const viscous = { ...metal, law: 'perzyna', referenceRate: '3e-4 /s', rateExponent: 0.1 };
/** Barral et al. 2019, who give no Poisson's ratio. */
export const polymer = {
  law: 'polymer',
  young: 2760,
  poisson: 0.35,
  branches: [
    { young: 5500, time: 2160 / 5500 },
    { young: 7540, time: 168140 / 7540 },
  ],
  yieldStress: 30,
  powerHardening: { modulus: 250, exponent: 0.4 },
  overstress: { stress: 60, exponent: 0.3 },
};
/** Sepe et al. 2013. */
export const nitinol = {
  law: 'shape-memory',
  young: 46650,
  poisson: 0.43,
  elasticRadius: Math.sqrt(2 / 3) * 63,
  transformationHardening: 1000,
  transformationStrain: '4 %',
  transformationSlope: 2.1,
  martensiteFinish: 280,
};
/** Lahellec et al. 2004. */
export const mooneyRivlin = { law: 'mooney-rivlin', c10: 1, c01: 1, bulk: 2 };
export const filledRubber = {
  law: 'filled-rubber',
  a1: 2.05,
  a2: -1.46,
  a3: 1.13,
  a4: 0.03,
  a5: -0.2,
  a6: 17.5,
  bulk: 50,
};

function lawOf(material) {
  return material.kind ? material : engineLawOf(propertiesSchema.parse(material));
}

export function laminate(first, second, fraction, normal, more = {}) {
  return { kind: 'laminate', first: lawOf(first), second: lawOf(second), fraction, normal, ...more };
}

export function runPoint(material, request) {
  return new Engine({ residents }).run('material-point', { law: lawOf(material), ...request });
}

/** The steps of a path that must converge. */
export async function follow(material, path, request = {}) {
  const { converged, steps } = await runPoint(material, { path, ...request });
  expect(converged).toBe(true);
  return steps;
}

/** Uniaxial stress along x, to a strain. */
export function pull(strain, more = {}) {
  return { strain: [strain, null, null, null, null, null], ...more };
}

/** Uniaxial stress along x, to a stretch, with no rotation. */
export function stretch(factor, more = {}) {
  return { strain: [factor - 1, 0, 0, 0, null, 0, 0, 0, null], ...more };
}

export function expectClose(actual, expected, tolerance) {
  const [found, wanted] = [[actual].flat(2), [expected].flat(2)];
  expect(found).toHaveLength(wanted.length);
  const error = Math.max(...wanted.map((value, entry) => Math.abs(found[entry] - value)));
  expect(error, `${found} against ${wanted}`).toBeLessThanOrEqual(tolerance);
}

/** Each value within a share of the expected one, or within `floor` of it if that is more. */
export function expectWithin(actual, expected, share, floor = 0) {
  const [found, wanted] = [[actual].flat(), [expected].flat()];
  expect(found).toHaveLength(wanted.length);
  const excess = (value, entry) => Math.abs(found[entry] - value) - Math.max(share * Math.abs(value), floor);
  expect(Math.max(...wanted.map(excess)), `${found} against ${wanted}`).toBeLessThanOrEqual(0);
}

/** Central differences of the stress, beside the law's own tangent, for one trial step after a path. */
export async function tangents(material, request, strain, step) {
  const moved = (entry, sign) => ({ strain: strain.map((value, at) => value + (at === entry ? sign * step : 0)) });
  const probes = [{ strain }, ...strain.flatMap((_, entry) => [moved(entry, 1), moved(entry, -1)])];
  const result = await runPoint(material, { ...request, probes });
  expect(result.converged).toBe(true);
  expect(result.probes).not.toContain(null);
  const [centre, ...sides] = result.probes;
  const engineering = (entry) => (strain.length === 6 && entry >= 3 ? 2 : 1);
  const differences = strain.map((_, row) =>
    strain.map(
      (__, entry) =>
        (sides[2 * entry].stress[row] - sides[2 * entry + 1].stress[row]) / (2 * step * engineering(entry)),
    ),
  );
  return { tangent: centre.tangent, differences };
}
