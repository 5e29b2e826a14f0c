// What the study adds to results.json.
import type { Rows } from '../../../mechanics/tensors';

/** A stiffness with its isotropic part. That is linear in it, so bounds on the one are bounds on the other. */
export interface Moduli {
  stiffness: Rows;
  bulk: number;
  shear: number;
  young: number;
}

export interface GrainBoundsResult {
  geometry: 'polyhedra' | 'voxels';
  /** From order 0, which gives the bounds of Voigt and Reuss. */
  orders: { order: number; upper: Moduli; lower: Moduli }[];
  /** Those of the last order. */
  upper: Moduli;
  lower: Moduli;
  solved: (Moduli & { scheme: string }) | null;
}
