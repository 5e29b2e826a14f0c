// From the moduli of some phases to the engine's problems for Fourier series, and from their energies to bounds.
import type { SeriesProblem } from '../../../engine/protocol/estimate-jobs';
import { mandelWeight } from '../../../mechanics/green';
import { invertModuli, squareMatrix, type Rows } from '../../../mechanics/tensors';

export type Bounds = Record<'upper' | 'lower', Rows>;

/** A compliance in the form that the engine takes a stiffness in, or back: the shears are weighted the other way. */
function invertForEngine(moduli: Rows): Rows {
  const { inverse } = invertModuli(moduli);
  return squareMatrix(moduli.length, (i, j) => inverse[i][j] / (mandelWeight(i) * mandelWeight(j)) ** 2);
}

/** That of the upper bound, and that of the lower unless there is a pore, which has the moduli null. */
export function seriesProblems(phases: (Rows | null)[]): Pick<SeriesProblem, 'moduli' | 'dual'>[] {
  const solids = phases.filter((moduli) => moduli !== null);
  return [phases, ...(solids.length === phases.length ? [solids.map(invertForEngine)] : [])].map(
    (matrices, problem) => ({
      dual: problem > 0,
      moduli: matrices.map((matrix) => squareMatrix(6, (i, j) => matrix?.at(i)?.at(j) ?? 0)),
    }),
  );
}

export function boundsOfEnergies(energies: Rows[], components: 1 | 3): Bounds {
  const size = components === 3 ? 6 : 3;
  const [upper, compliance] = energies.map((matrix) => squareMatrix(size, (i, j) => matrix[i][j]));
  return { upper, lower: energies.length > 1 ? invertForEngine(compliance) : squareMatrix(size, () => 0) };
}
