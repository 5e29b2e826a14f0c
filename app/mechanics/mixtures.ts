// Closed-form bounds and estimates for mixtures of isotropic phases.
import { sum } from '../common/geometry';

/** The bulk and shear moduli of an isotropic solid, or the conductivity alone. A pore has zeros. */
export type Isotropic = number[];

export interface Part {
  fraction: number;
  moduli: Isotropic;
}

export function youngOf([bulk, shear]: Isotropic): number {
  return shear > 0 ? (9 * bulk * shear) / (3 * bulk + shear) : 0;
}

function perModulus(parts: Part[], value: (entry: number) => number): Isotropic {
  return parts[0].moduli.map((_, entry) => value(entry));
}

export function voigt(parts: Part[]): Isotropic {
  return perModulus(parts, (entry) => sum(parts.map(({ fraction, moduli }) => fraction * moduli[entry])));
}

/** How stiffly a medium resists the change of a spherical hole in it (Hill 1965). */
function constraintOf(medium: Isotropic): Isotropic {
  if (medium.length === 1) return [2 * medium[0]];
  const [bulk, shear] = medium;
  return [(4 * shear) / 3, shear > 0 ? (shear * (9 * bulk + 8 * shear)) / (6 * (bulk + 2 * shear)) : 0];
}

/** The estimate for spheres of each phase in a medium. Without stiffness in the medium, it is the bound of Reuss. */
export function spheresIn(medium: Isotropic, parts: Part[]): Isotropic {
  const present = parts.filter(({ fraction }) => fraction > 0);
  return constraintOf(medium).map((constraint, entry) => {
    const weights = present.map(({ fraction, moduli }) => fraction / (moduli[entry] + constraint));
    if (!weights.every(Number.isFinite)) return 0;
    return sum(present.map(({ moduli }, part) => weights[part] * moduli[entry])) / sum(weights);
  });
}

export function reuss(parts: Part[]): Isotropic {
  return spheresIn(
    perModulus(parts, () => 0),
    parts,
  );
}

/** Hashin and Shtrikman 1963, in the form of Walpole 1966, which needs no phase to be extreme in both moduli. */
export function hashinShtrikman(parts: Part[], side: 'upper' | 'lower'): Isotropic {
  const present = parts.filter(({ fraction }) => fraction > 0);
  const extreme = side === 'upper' ? Math.max : Math.min;
  return spheresIn(
    perModulus(parts, (entry) => extreme(...present.map(({ moduli }) => moduli[entry]))),
    parts,
  );
}

/** Spheres in the mixture itself (Budiansky 1965; Hill 1965). It vanishes at a half of pores, or two thirds in conduction. */
export function selfConsistent(parts: Part[], precision = 0): Isotropic {
  if (parts.length === 1) return parts[0].moduli;
  const last = parts[0].moduli.length - 1;
  // The bulk modulus follows from the shear modulus, which leaves one unknown.
  const mediumOf = (trial: number): Isotropic => (last === 0 ? [trial] : [spheresIn([0, trial], parts)[0], trial]);
  let [low, high] = [0, voigt(parts)[last]];
  for (let halving = 0; halving < 60 && high - low > precision * high; halving++) {
    const trial = (low + high) / 2;
    if (spheresIn(mediumOf(trial), parts)[last] > trial) low = trial;
    else high = trial;
  }
  return mediumOf(low);
}

/** An open-cell foam, whose struts bend (Gibson and Ashby 1997): E = ρ² Eₛ, with a Poisson's ratio of a third. */
export function gibsonAshby(parts: Part[]): Isotropic {
  const solids = parts.filter(({ moduli, fraction }) => moduli[1] > 0 && fraction > 0);
  const density = sum(solids.map(({ fraction }) => fraction));
  if (density === 0) return [0, 0];
  const solid = selfConsistent(solids.map((part) => ({ ...part, fraction: part.fraction / density })));
  const young = youngOf(solid) * density ** 2;
  return [young, (3 * young) / 8];
}
