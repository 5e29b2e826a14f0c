// Material laws, and the job that drives one. In MPa, s and K.
import type { Triple } from '../../common/geometry';
import type { Int, Job, Matrix3, Moduli } from './job';

/** The terms of the isotropic hardening add up. See native/materials/laws/hardening.h and von_mises.h. */
export interface PlasticFlow {
  yieldStress: number;
  linear?: number;
  powerModulus?: number;
  powerExponent?: number;
  saturation?: number;
  saturationRate?: number;
  /** Plastic strain, and the stress that it adds, from (0, 0). */
  table?: [number, number][];
  kinematic?: number;
  backStresses?: { modulus: number; recall: number }[];
  overstress?: { share: number; drag: number; rate: number; exponent: number };
}

export interface InvariantTerm {
  constant: number;
  amplitude?: number;
  decay?: number;
}

interface Isotropic {
  young: number;
  poisson: number;
}

interface Transformation {
  radius: number;
  hardening: number;
  slope: number;
  martensiteFinish: number;
  largestStrain: number;
}

/** See native/materials/laws/crystal.h. */
export interface SlipSystem {
  normal: Triple;
  direction: Triple;
  strength: number;
  saturation: number;
}

type SlipFlow = Record<'rate' | 'rateExponent' | 'hardening' | 'hardeningExponent' | 'latentRatio', number>;

/**
 * All serve at finite strain; `neo-hooke` and `rubber` only there. The columns of `rotation` are the axes that the
 * other keys hold in.
 */
export type EngineLaw = { expansion?: Triple; rotation?: Matrix3 } & (
  | { kind: 'elastic'; stiffness: Moduli }
  | ({ kind: 'von-mises'; flow: PlasticFlow } & Isotropic)
  | ({ kind: 'polymer'; branches: { young: number; seconds: number }[]; flow?: PlasticFlow } & Isotropic)
  | ({ kind: 'shape-memory' } & Isotropic & Transformation)
  | ({ kind: 'crystal'; stiffness: Moduli; systems: SlipSystem[] } & SlipFlow)
  | ({ kind: 'neo-hooke' } & Isotropic)
  | { kind: 'rubber'; first: InvariantTerm; second: InvariantTerm; bulk: number }
);

export interface SolidLaws {
  laws: EngineLaw[];
  /** The axis across a sheet in plane stress. */
  thinAxis?: Int;
}

export interface LaminateLaw {
  kind: 'laminate';
  first: EngineLaw;
  second: EngineLaw;
  /** Of the first phase: above 0 and below 1. */
  fraction: number;
  normal: Triple;
  tolerance?: number;
}

/** End values, reached linearly. Where `strain` is null or absent, `stress` holds, which is zero if left out. */
export interface PointSegment {
  strain?: (number | null)[];
  stress?: number[];
  /** By default 1 step, 1 s and no change in temperature. */
  steps?: Int;
  seconds?: number;
  temperature?: number;
}

export interface PointProbe {
  stress: number[];
  /** At small strain a Voigt stiffness, which acts on engineering shear strains. */
  tangent: number[][];
  /** As the law stores it. A laminate's starts with the jump. */
  state: number[];
  laminate?: { strains: number[][]; stresses: number[][]; traction: Triple; iterations: Int; projections: Int };
}

export interface LawJobs {
  /**
   * Strains and stresses are six tensor components; or with `finite`, the rows of F − I and of the first
   * Piola–Kirchhoff stress. The path stops at the first step that fails. Each probe is one trial step from the path's
   * end, with the state rounded to single precision, and is null where the law refuses it.
   */
  'material-point': Job<
    {
      law: EngineLaw | LaminateLaw;
      finite?: boolean;
      /** At the start, where there is no stress. By default 293.15 K. */
      temperature?: number;
      path?: PointSegment[];
      probes?: { strain: number[]; seconds?: number }[];
    },
    {
      converged: boolean;
      stateSize: Int;
      steps: { time: number; strain: number[]; stress: number[]; accumulated: number }[];
      probes: (PointProbe | null)[];
    }
  >;
}
