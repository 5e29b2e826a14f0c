import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './files.js';

export const voce = (plastic) => 200 + 150 * (1 - Math.exp(-25 * plastic));

/** True strain and stress of a bar with E = 70 GPa, up to a plastic strain of 12 %. */
export function trueCurve(flow) {
  const elastic = Array.from({ length: 20 }, (_, at) => [0, (flow(0) * at) / 20]);
  const plastic = Array.from({ length: 121 }, (_, at) => 0.12 * (at / 120) ** 2).map((strain) => [
    strain,
    flow(strain),
  ]);
  return [...elastic, ...plastic].map(([strain, stress]) => [strain + stress / 7e4, stress]);
}

export function engineering(points) {
  return points.map(([strain, stress]) => [Math.expm1(strain), stress * Math.exp(-strain)]);
}

export function curveText(heading, points, [strainScale, stressScale] = [1, 1]) {
  return `${heading}\n${points.map(([strain, stress]) => `${(strain * strainScale).toFixed(7)},${(stress * stressScale).toFixed(6)}\n`).join('')}`;
}

export function writeCurve(text) {
  const path = join(scratch(), 'curve.csv');
  writeFileSync(path, text);
  return path;
}
