// The effective property as a function of the contrast, and its inverse.
import { axisNames, perAxis } from '../../../common/geometry';
import { absoluteCoefficients, seriesTail, seriesVariable, sumSeries } from '../../../mechanics/contrast-series';
import { youngAlong } from '../../../mechanics/engineering-constants';
import { invertModuli, squareMatrix, type Rows } from '../../../mechanics/tensors';
import type { ContrastInputs } from './inputs';

export interface CurvePoint {
  /** The phase's property over the matrix's. */
  contrast: number;
  /** Young's modulus or the conductivity of the whole, along the direction. */
  value: number;
  /** Relative, from the terms that were cut off. */
  error: number;
}

/** The curve ends where its error passes this. */
export const mostError = 0.01;
const pointsInADecade = 10;
const decades = 4;

export class ContrastCurve {
  /** For each entry of the moduli, its coefficients. */
  private readonly entries: number[][][];
  private readonly axis: number;

  /** `terms` are the engine's, and `size` the order of the moduli. */
  constructor(
    terms: Rows[],
    size: number,
    private readonly inputs: Pick<ContrastInputs, 'series' | 'direction'>,
  ) {
    this.axis = axisNames.indexOf(inputs.direction);
    const indices = [...Array(size).keys()];
    this.entries = indices.map((i) =>
      indices.map((j) =>
        absoluteCoefficients(
          inputs.series,
          terms.map((term) => (term[i][j] + term[j][i]) / 2),
        ),
      ),
    );
  }

  /** Of the diagonal term along the direction, over that of the matrix. */
  get coefficients(): number[] {
    const own = this.entries[this.axis][this.axis];
    return own.map((coefficient) => coefficient / own[0]);
  }

  at(contrast: number): CurvePoint {
    const { entries, axis } = this;
    const variable = seriesVariable(this.inputs.series, contrast);
    const moduli = squareMatrix(entries.length, (i, j) => sumSeries(entries[i][j], variable));
    const errors = entries.map((row, i) => seriesTail(row[i], variable) / Math.abs(moduli[i][i]));
    if (entries.length === 3) return { contrast, value: moduli[axis][axis], error: errors[axis] };
    const error = Math.max(...errors);
    const direction = perAxis((along) => Number(along === axis));
    return { contrast, value: error < 1 ? youngAlong(invertModuli(moduli), direction) : NaN, error };
  }

  /** From a contrast of one outwards, for as long as the series can be trusted. */
  points(): CurvePoint[] {
    const side = (sign: number): CurvePoint[] => {
      const points: CurvePoint[] = [];
      for (let step = 1; step <= decades * pointsInADecade; step++) {
        const point = this.at(10 ** ((sign * step) / pointsInADecade));
        if (!(point.error <= mostError)) break;
        points.push(point);
      }
      return points;
    };
    return [...side(-1).reverse(), this.at(1), ...side(1)];
  }

  /** The curve rises, since a stiffer phase never softens the whole. Null beyond its ends. */
  invert(value: number): (CurvePoint & { sensitivity: number }) | null {
    const points = this.points();
    let [low, high] = [points[0], points[points.length - 1]];
    if (value < low.value || value > high.value) return null;
    while (high.contrast > low.contrast * (1 + 1e-12)) {
      const middle = this.at(Math.sqrt(low.contrast * high.contrast));
      if (middle.value < value) low = middle;
      else high = middle;
    }
    return { ...low, sensitivity: Math.log(1.001) / Math.log(this.at(1.001 * low.contrast).value / low.value) };
  }
}
