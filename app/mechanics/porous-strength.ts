// Closed-form strengths of a porous von Mises solid, and the section of a strength surface (Bignonnet et al. 2016).
// The deviator is measured by its norm, which is √(2/3) times the von Mises stress.

/** The limit of the mean stress, and the largest deviator at a mean stress below it, over the solid's own. */
export interface Criterion {
  pressure: number;
  deviatorAt: (mean: number) => number;
}

/** Gurson 1977. */
function gurson(porosity: number): Criterion {
  return {
    pressure: Math.sqrt(2 / 3) * Math.log(1 / porosity),
    deviatorAt: (mean) => Math.sqrt(Math.max(0, 1 + porosity ** 2 - 2 * porosity * Math.cosh(Math.sqrt(3 / 2) * mean))),
  };
}

/** From k / 2μ and the share of μ that the pores leave an incompressible solid. */
function secant(porosity: number, bulk: number, shear: number): Criterion {
  const [pressure, deviator] = [bulk, shear].map((share) => (shear > 0 ? Math.sqrt((1 - porosity) * share) : 0));
  return { pressure, deviatorAt: (mean) => deviator * Math.sqrt(Math.max(0, 1 - (mean / (pressure || 1)) ** 2)) };
}

function differentialShear(porosity: number): number {
  let [low, high] = [0, 1];
  while (high - low > 1e-13) {
    const shear = (low + high) / 2;
    if (shear ** 3 / (2 - shear ** 0.6) < (1 - porosity) ** 6) low = shear;
    else high = shear;
  }
  return low;
}

export type EstimateName = 'gurson' | 'moriTanaka' | 'differential' | 'selfConsistent';

/** The porosity must lie above 0 and below 1. */
export function porousCriteria(porosity: number): Record<EstimateName, Criterion> {
  const [solid, shear] = [1 - porosity, differentialShear(porosity)];
  const percolating = (1 - 2 * porosity) / (3 - porosity);
  return {
    gurson: gurson(porosity),
    moriTanaka: secant(porosity, (2 * solid) / (3 * porosity), solid / (1 + (2 * porosity) / 3)),
    differential: secant(porosity, (2 * shear) / (3 * (1 - shear ** 0.6)), shear),
    selfConsistent: secant(porosity, (2 * solid * percolating) / porosity, 3 * percolating),
  };
}

/** The factor at which a stress with this mean and this norm of its deviator meets the criterion. */
export function factorOn({ pressure, deviatorAt }: Criterion, mean: number, deviator: number): number {
  let [low, high] = [
    0,
    Math.min(mean ? pressure / Math.abs(mean) : Infinity, deviator ? deviatorAt(0) / deviator : Infinity),
  ];
  while (high - low > 1e-12 * high) {
    const factor = (low + high) / 2;
    if (factor * deviator <= deviatorAt(factor * mean)) low = factor;
    else high = factor;
  }
  return low;
}

/**
 * The deviator at any Lode angle, from those at 0, π/6 and π/3: the conic through them that is normal to the radius at
 * both ends, mirrored around. A middle value that no convex section has is taken to the nearest that does.
 */
export function lodeSection([first, middle, last]: number[]): (angle: number) => number {
  const sixth = Math.PI / 3;
  const lines = (angle: number): number[] => [
    Math.cos(angle) / first,
    Math.cos(angle - sixth) / last,
    (2 / Math.sqrt(3)) * (Math.sin(sixth - angle) / first + Math.sin(angle) / last),
  ];
  const [start, end, chord] = lines(sixth / 2);
  const inverse = Math.max(start, end, 1 / middle);
  const weight = inverse >= chord ? Infinity : ((inverse - start) * (inverse - end)) / (inverse - chord) ** 2;
  return (angle) => {
    const [one, other, straight] = lines(Math.acos(Math.cos(3 * angle)) / 3);
    // With u = straight − gap, the conic is (a − gap)(b − gap) = weight gap². This is its smaller root.
    const [a, b] = [straight - one, straight - other];
    const gap = a * b > 1e-24 ? (2 * a * b) / (a + b + Math.sqrt((a - b) ** 2 + 4 * weight * a * b)) : 0;
    return 1 / (straight - gap);
  };
}
