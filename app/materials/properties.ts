import { formatNumber, formatStress } from '../common/format';
import { isotropicStiffness, squareMatrix, type Rows } from '../mechanics/tensors';
import type { Material } from './schema';

/** Null for a pore, be it empty or filled with a fluid. */
export function stiffnessOf(material: Material): Rows | null {
  if (material === 'void') return null;
  const { stiffness, young, poisson } = material;
  return stiffness ?? (young === undefined || poisson === undefined ? null : isotropicStiffness(young, poisson));
}

/** Null for an insulator, and undefined where the material does not say. */
export function conductivityOf(material: Material): Rows | null | undefined {
  const conductivity = material === 'void' ? 0 : material.conductivity;
  if (conductivity === undefined) return undefined;
  if (conductivity === 0) return null;
  return squareMatrix(3, (row, column) => {
    const entry = typeof conductivity === 'number' ? conductivity : conductivity[row];
    return typeof entry === 'number' ? (row === column ? entry : 0) : entry[column];
  });
}

export function describeMaterial(material: Material | undefined): string {
  if (material === undefined) return 'not chosen';
  if (material === 'void') return 'empty';
  const { young, poisson = NaN, stiffness, yieldStress, conductivity } = material;
  const conduction =
    typeof conductivity === 'number'
      ? `k = ${formatNumber(conductivity)} W/(m·K)`
      : conductivity && 'anisotropic conductivity';
  const values = [
    young && `E = ${formatStress(young)}, ν = ${formatNumber(poisson)}`,
    stiffness &&
      `anisotropic, with a diagonal of ${stiffness.map((row, entry) => formatNumber(row[entry])).join(', ')} MPa`,
    yieldStress && `yield stress ${formatStress(yieldStress)}`,
    conduction,
  ];
  return `${material.name ? `${material.name}: ` : ''}${values.filter(Boolean).join(', ')}`;
}
