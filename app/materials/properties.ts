import { formatNumber, formatStress } from '../common/format';
import type { Triple } from '../common/geometry';
import { turnModuli, turnTensor, turnVector } from '../mechanics/rotations';
import { isotropicStiffness, squareMatrix, type Rows } from '../mechanics/tensors';
import { cubicStiffness, fibreStiffness } from './anisotropy';
import { describeConstants } from './law-constants';
import { lawTitles } from './law-inputs';
import type { MaterialProperties } from './property-inputs';
import type { Material } from './schema';

/** Those of a rubber are its moduli at rest. */
function isotropicConstants(material: MaterialProperties): { young?: number; poisson?: number } {
  const { bulk, c10 = 0, c01 = 0, a1 = 0, a4 = 0 } = material;
  if (bulk === undefined) return material;
  const shear = 2 * (c10 + c01 + a1 + a4);
  return { young: (9 * bulk * shear) / (3 * bulk + shear), poisson: (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear) };
}

/** In the material's own axes. Undefined for an isotropic solid. */
export function anisotropicStiffness({ stiffness, cubic, fibre }: MaterialProperties): Rows | undefined {
  return stiffness ?? (cubic && cubicStiffness(cubic)) ?? (fibre && fibreStiffness(fibre));
}

/** A scan can have thousands of orientations, and each study asks for their stiffness many times. */
const turnedStiffness = new WeakMap<MaterialProperties, Rows>();

export function rotated(material: Material, rotation: Rows | undefined): Material {
  return material === 'void' || !rotation ? material : { ...material, rotation };
}

/** The instantaneous stiffness of any law at small strain. Null for a pore, be it empty or filled with a fluid. */
export function stiffnessOf(material: Material): Rows | null {
  if (material === 'void') return null;
  const known = turnedStiffness.get(material);
  if (known) return known;
  const [own, { young, poisson }] = [anisotropicStiffness(material), isotropicConstants(material)];
  if (!own) return young === undefined || poisson === undefined ? null : isotropicStiffness(young, poisson);
  if (!material.rotation) return own;
  const stiffness = turnModuli(material.rotation, own);
  turnedStiffness.set(material, stiffness);
  return stiffness;
}

/** Null for an insulator, and undefined where the material does not say. */
export function conductivityOf(material: Material): Rows | null | undefined {
  const conductivity = material === 'void' ? 0 : material.conductivity;
  if (conductivity === undefined) return undefined;
  if (conductivity === 0) return null;
  const own = squareMatrix(3, (row, column) => {
    const entry = typeof conductivity === 'number' ? conductivity : conductivity[row];
    return typeof entry === 'number' ? (row === column ? entry : 0) : entry[column];
  });
  const rotation = material !== 'void' && typeof conductivity !== 'number' && material.rotation;
  return rotation ? turnModuli(rotation, own) : own;
}

/** Along the material's own axes, in 1/K. Undefined where the material does not say. */
export function expansionOf(material: Material): Triple | undefined {
  const expansion = material === 'void' ? undefined : material.expansion;
  return typeof expansion === 'number' ? [expansion, expansion, expansion] : expansion;
}

/** The strain of a warming by 1 K in the frame of the scan, with engineering shear strains. */
export function thermalStrainOf(material: Material): number[] | undefined {
  const expansion = expansionOf(material);
  if (material === 'void' || !expansion) return undefined;
  const own = [...expansion, 0, 0, 0];
  if (!material.rotation || typeof material.expansion === 'number') return own;
  return turnTensor(material.rotation, own).map((part, entry) => (entry < 3 ? part : 2 * part));
}

export function cleavageNormalOf({ cleavageNormal = [1, 0, 0], rotation }: MaterialProperties): Triple {
  return rotation ? turnVector(rotation, cleavageNormal) : cleavageNormal;
}

export function describeMaterial(material: Material | undefined): string {
  if (material === undefined) return 'not chosen';
  if (material === 'void') return 'empty';
  const { law, stiffness, cubic, fibre, slip, yieldStress, conductivity } = material;
  const { young, poisson = NaN } = isotropicConstants(material);
  const conduction =
    typeof conductivity === 'number'
      ? `k = ${formatNumber(conductivity)} W/(m·K)`
      : conductivity && 'anisotropic conductivity';
  const values = [
    law !== 'elastic' && law && lawTitles[law],
    young && `E = ${formatStress(young)}, ν = ${formatNumber(poisson)}`,
    stiffness &&
      `anisotropic, with a diagonal of ${stiffness.map((row, entry) => formatNumber(row[entry])).join(', ')} MPa`,
    cubic &&
      `cubic, C11, C12, C44 = ${[cubic.c11, cubic.c12, cubic.c44].map((value) => formatStress(value)).join(', ')}`,
    fibre && `E = ${formatStress(fibre.along)} along the fibre and ${formatStress(fibre.across)} across it`,
    slip && `${slip.lattice} slip at ${formatStress(slip.strength)}`,
    yieldStress && `yield stress ${formatStress(yieldStress)}`,
    ...describeConstants(material),
    conduction,
  ];
  return `${material.name ? `${material.name}: ` : ''}${values.filter(Boolean).join(', ')}`;
}
