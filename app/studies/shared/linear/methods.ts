// The published schemes and solvers, as combinations of the engine's parts, and which of them go together.
import { formatNumber } from '../../../common/format';
import type { Method, StrainScheme } from '../../../engine/protocol/linear-jobs';

interface Scheme {
  title: string;
  /** For a sentence, with its source. */
  description: string;
  derivative?: StrainScheme['derivative'];
}

export const schemes = {
  hex8: { title: 'Finite elements (hex8)', description: 'hex8 elements', derivative: 'element' },
  rotated: { title: 'Rotated differences', description: 'rotated differences (Willot 2015)', derivative: 'element' },
  spectral: {
    title: 'Spectral',
    description: 'spectral derivatives (Moulinec and Suquet 1998)',
    derivative: 'spectral',
  },
  central: { title: 'Central differences', description: 'central differences (Müller 1998)', derivative: 'central' },
  forward: {
    title: 'Forward differences',
    description: 'forward differences (Willot and Pellegrini 2008)',
    derivative: 'forward',
  },
  staggered: {
    title: 'Staggered grid',
    description: 'a staggered grid (Schneider, Ospald and Kabel 2016)',
    derivative: 'staggered',
  },
  'discrete-green': {
    title: 'Discrete Green operator',
    description: 'the discrete Green operator (Eloh, Jacques and Berbenni 2019)',
    derivative: 'voxel-average',
  },
  'face-flux': { title: 'Fluxes across faces', description: 'fluxes across voxel faces' },
} satisfies Record<string, Scheme>;

export type SchemeName = keyof typeof schemes;

interface Solver extends Method {
  title: string;
  description: string;
  /** How many fields of unknowns it holds. */
  fields: number;
  /** It leaves the other mean stresses free in each load case, and superposes the results. */
  mixedControl?: boolean;
}

const leastEnergy = { equation: 'energy', reference: 'mean', fields: 4 } as const;
const leastDefect = { equation: 'defect', reference: 'middle', fields: 7 } as const;
const twoFields = { equation: 'two-field', reference: 'geometric', fields: 9 } as const;
const variational = '(Bellis and Suquet 2019)';

export const solvers = {
  cg: {
    ...{ ...leastEnergy, steps: 'conjugate', title: 'Conjugate gradients' },
    description: 'conjugate gradients with an FFT preconditioner (Leuschner and Fritzen 2018)',
  },
  basic: {
    ...{ ...leastEnergy, steps: 'fixed', reference: 'middle', title: 'Basic fixed point' },
    description: 'the basic fixed point (Moulinec and Suquet 1998)',
  },
  brown: {
    ...{ ...leastEnergy, steps: 'fixed', reference: 'stiffest', title: "Brown's series" },
    description: 'the series about the stiffest phase (Brown 1955)',
  },
  'eyre-milton': {
    ...{ equation: 'polarisation', steps: 'fixed', reference: 'geometric', fields: 4, title: 'Eyre–Milton' },
    description: 'the accelerated fixed point (Eyre and Milton 1999)',
  },
  minres: {
    ...{ ...leastEnergy, steps: 'minimal-residual', fields: 8, title: 'MINRES' },
    description: 'minimal residuals (Paige and Saunders 1975)',
  },
  gradient: {
    ...{ ...leastEnergy, steps: 'optimal', title: 'Steepest descent on the energy J' },
    description: `steepest descent on the energy ${variational}`,
  },
  'defect-gradient': {
    ...{ ...leastDefect, steps: 'optimal', title: 'Steepest descent on the defect N' },
    description: `steepest descent on the defect of equilibrium ${variational}`,
  },
  'defect-cg': {
    ...{ ...leastDefect, steps: 'conjugate', title: 'Conjugate gradients on the defect N' },
    description: `conjugate gradients on the defect of equilibrium ${variational}`,
  },
  'two-field-gradient': {
    ...{ ...twoFields, steps: 'optimal', title: 'Steepest descent on two fields, P' },
    description: `steepest descent on stress and strain ${variational}`,
  },
  'two-field-cg': {
    ...{ ...twoFields, steps: 'conjugate', title: 'Conjugate gradients on two fields, P' },
    description: `conjugate gradients on stress and strain ${variational}`,
  },
  galerkin: {
    ...{ equation: 'energy', steps: 'minimal-residual', reference: 'identity', fields: 6, mixedControl: true },
    title: 'Galerkin with mixed control',
    description: 'the Galerkin method with mixed control (Lucarini, Cobian, Voitus and Segurado 2021)',
  },
  modbfft: {
    ...{ ...leastEnergy, equation: 'filled-pores', steps: 'conjugate', mixedControl: true, title: 'MoDBFFT' },
    description: 'MoDBFFT (Lucarini, Cobian, Voitus and Segurado 2021)',
  },
} satisfies Record<string, Solver>;

export type SolverName = keyof typeof solvers;

export interface MethodChoice {
  scheme: SchemeName;
  solver: SolverName;
  hourglass?: number;
  nyquist?: StrainScheme['nyquist'];
  aliases?: number;
}

export function titlesOf<Name extends string>(
  table: Record<Name, { title: string }>,
  names: Name[],
): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, table[name].title])) as Record<Name, string>;
}

export function hasMixedControl(solver: SolverName): boolean {
  return 'mixedControl' in solvers[solver];
}

function solverNeedsStrains(solver: SolverName): boolean {
  return hasMixedControl(solver) || !['energy', 'defect'].includes(solvers[solver].equation);
}

export function schemeNeedsStrains(scheme: SchemeName): boolean {
  return !['hex8', 'rotated', 'face-flux'].includes(scheme);
}

/** Whether the unknown is the strain of each cell, and not the values at the nodes. */
export function isOnStrains({ scheme, solver }: MethodChoice): boolean {
  return schemeNeedsStrains(scheme) || solverNeedsStrains(solver);
}

/** Whether it runs in the engine's own loop, which may use single precision and a coarse start. */
export function isFast(choice: MethodChoice): boolean {
  const { equation, steps } = solvers[choice.solver];
  return !isOnStrains(choice) && equation === 'energy' && steps !== 'minimal-residual';
}

/** A slice can afford the long sum of aliases, whose cost in a volume grows as their cube. */
export function strainSchemeOf({ scheme, solver, nyquist, aliases }: MethodChoice, isSlice: boolean): StrainScheme {
  const { derivative = 'element' }: Scheme = schemes[scheme];
  return {
    derivative,
    nyquist: nyquist ?? (solver === 'modbfft' ? 'dropped' : 'stress-free'),
    aliases: aliases ?? (isSlice ? 16 : 4),
  };
}

/** The strains that a cell holds: an element has seven modes, and a complex field two parts. */
export function modesOf({ scheme, hourglass, nyquist }: MethodChoice): number {
  if (scheme === 'hex8' && hourglass !== 0) return 7;
  return scheme === 'spectral' && nyquist === 'kept' ? 2 : 1;
}

export interface Situation {
  boundary: 'periodic' | 'mirror' | 'specimen';
  /** Some phase carries nothing. */
  porous: boolean;
  /** The stiffest solid over the softest. Left out for conduction. */
  elasticContrast?: number;
}

function mismatchOf({ scheme, solver, nyquist = 'dropped' }: MethodChoice): string | undefined {
  if (scheme === 'discrete-green' && solver !== 'basic')
    return `The discrete Green operator is no projector, so the solver ${solver} does not converge to its solution. Choose the solver basic.`;
  if (solver === 'modbfft' && (scheme !== 'spectral' || nyquist !== 'dropped'))
    return 'MoDBFFT takes spectral derivatives without the highest frequency. Choose the scheme spectral, and leave nyquist out.';
  if (scheme === 'face-flux' && solverNeedsStrains(solver))
    return `The solver ${solver} needs a gradient in each cell, which face-flux does not have. Choose the scheme hex8.`;
  return undefined;
}

function boundaryProblem({ scheme, solver }: MethodChoice, boundary: Situation['boundary']): string | undefined {
  if (boundary === 'periodic') return undefined;
  if (schemeNeedsStrains(scheme))
    return `The ${scheme} scheme is periodic. For the boundary ${boundary}, leave the scheme out.`;
  if (solverNeedsStrains(solver))
    return `The ${solver} solver is periodic. For the boundary ${boundary}, leave the solver out.`;
  if (solvers[solver].steps === 'fixed' && boundary === 'specimen')
    return `The ${solver} solver can diverge with free sides. For a specimen, leave the solver out.`;
  return undefined;
}

function poreProblem({ scheme, solver }: MethodChoice): string | undefined {
  const { reference } = solvers[solver];
  if (reference === 'geometric')
    return `The solver ${solver} cannot converge with pores: it needs the inverse of each phase's moduli, and a pore has none. Choose cg or minres.`;
  if (scheme === 'discrete-green')
    return 'The discrete Green operator cannot converge with pores, since it slows down in step with the contrast. Choose the scheme hex8 or rotated.';
  if (scheme === 'spectral' && solver !== 'modbfft')
    return `The spectral scheme cannot converge with pores and the solver ${solver}, since its derivatives reach across a pore. Choose the scheme hex8 or rotated, or the solver modbfft.`;
  return undefined;
}

/** In elasticity the operator overshoots some waves by a quarter, which a fixed point bears only at a low contrast. */
function contrastProblem({ scheme }: MethodChoice, { elasticContrast = 1 }: Situation): string | undefined {
  if (scheme !== 'discrete-green' || elasticContrast <= 10.001) return undefined;
  return `In elasticity the discrete Green operator diverges above a contrast of about 10, and these materials have ${formatNumber(elasticContrast, 3)}. Choose the scheme hex8 or rotated.`;
}

/** Why a method cannot solve a problem, if it cannot. */
export function refusalOf(choice: MethodChoice, situation: Situation): string | undefined {
  const ofMaterials = situation.porous ? poreProblem(choice) : contrastProblem(choice, situation);
  return mismatchOf(choice) ?? boundaryProblem(choice, situation.boundary) ?? ofMaterials;
}
