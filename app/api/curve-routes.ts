// Fits a tensile curve that the page sends as the bytes of its file.
import { Hono } from 'hono';
import { curveOf } from '../materials/curve-file';
import { describeFit, fitCurve, type CurveFit } from '../materials/fit-curve';
import { parseTables } from '../system/table-file';
import { decodeText } from '../system/text';

export interface FitAnswer {
  fit: CurveFit;
  /** The quality of the fit, and what was guessed about the file. */
  notes: string[];
}

export function curveRoutes(): Hono {
  return new Hono().post('/curves/fit', async (context) => {
    const name = context.req.query('name') ?? 'The curve';
    const curve = curveOf(name, parseTables(name, decodeText(Buffer.from(await context.req.arrayBuffer()))));
    const fit = fitCurve(curve);
    return context.json({ fit, notes: [describeFit(fit), ...curve.guesses] } satisfies FitAnswer);
  });
}
