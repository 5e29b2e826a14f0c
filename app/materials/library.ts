// Typical values at room temperature, none of which has been checked against a source. Projects name these entries, so a name and its values never change.
import type { MaterialInput } from './property-inputs';

export interface LibraryEntry {
  group: string;
  material: MaterialInput & { name: string };
  /** What the bulk material's values count in, though a scan may show it as a phase of its own. */
  includes?: string;
}

/**
 * Young's modulus in GPa, stresses in MPa, conductivity in W/(m·K), expansion in ppm/K, hardness by Vickers, toughness in MPa·√m. The hardening modulus is the
 * slope of the true curve's chord from yield to the tensile strength at the elongation at break.
 */
type Row = [
  name: string,
  young: number,
  poisson: number,
  yieldStress?: number,
  conductivity?: number,
  expansion?: number,
  hardening?: number,
  hardness?: number,
  toughness?: number,
];

const unchecked = 'Typical values, unchecked';
const minimum = 'The yield stress is the minimum of its specification, and most batches are stronger';
const printed =
  'Of nearly dense material from laser powder-bed fusion, which varies much with the machine and the direction';
const remarks: Partial<Record<string, string>> = {
  ...{ 'Ti-6Al-4V': minimum, 'Titanium grade 1': minimum, 'Steel 1020': minimum, 'Ductile iron': minimum },
  Copper: 'The yield stress is that of hot-rolled copper',
};
const included: Partial<Record<string, string>> = {
  'Ductile iron': 'its graphite',
  'Cement paste': 'its capillary pores',
  'Cortical bone': 'its fine canals',
};

function entries(group: string, rows: Row[]): LibraryEntry[] {
  return rows.map(([name, young, poisson, yieldStress, conductivity, expansion, hardening, hardness, toughness]) => ({
    group,
    includes: included[name],
    material: {
      name,
      young: `${young} GPa`,
      poisson,
      yieldStress,
      hardening,
      conductivity,
      expansion: expansion && `${expansion} ppm/K`,
      hardness,
      toughness: toughness && `${toughness} MPa·√m`,
      source: [unchecked, remarks[name] ?? (name.includes('printed') ? printed : [])].flat().join('. '),
    },
  }));
}

/** E = 235 GPa along z and 15 GPa across, G = 27 GPa along and 7 GPa across, ν = 0.2 under a pull along z. */
const carbonFibre = [
  [15122, 1122, 3249, 0, 0, 0],
  [1122, 15122, 3249, 0, 0, 0],
  [3249, 3249, 236300, 0, 0, 0],
  [0, 0, 0, 27000, 0, 0],
  [0, 0, 0, 0, 27000, 0],
  [0, 0, 0, 0, 0, 7000],
];

export const library: LibraryEntry[] = [
  ...entries('Alloys', [
    ['Ti-6Al-4V', 114, 0.34, 830, 6.7, 8.6, 1500],
    ['Titanium grade 1', 103, 0.34, 170, 16, 8.6, 590],
    ['Aluminium 6061-T6', 69, 0.33, 276, 170, 23.6, 550],
    ['Aluminium 7075-T6', 71, 0.33, 505, 130, 23.4, 1200],
    ['Aluminium 356-T6, cast', 72.4, 0.33, 164, 151, 21.5, 2100],
    ['Steel 1020', 207, 0.3, 210, 52, 11.7, 1200],
    ['Ductile iron', 169, 0.29, 276, 36, 11.2, 1300],
    ['Inconel 625', 207, 0.31, 517, 9.8, 12.8, 2300],
    ['Copper', 115, 0.33, 69, 388, 17, 670],
    ['Magnesium AZ91D', 45, 0.35, 150, 72, 26, 2900],
    ['Stainless steel 316L', 193, 0.3, 170, 16, 16, 1500],
    ['AlSi10Mg, printed', 70, 0.33, 240, 110, 20, 3200],
    ['Inconel 718', 200, 0.29, 1030, 11.4, 13, 3200],
    ['Titanium grade 5, printed and annealed', 114, 0.34, 980, 6.7, 8.6, 1700, 360, 55],
    ['Stainless steel 316L, printed', 185, 0.3, 500, 15, 16, 1100, 220, 75],
    ['Inconel 718, printed and aged', 195, 0.29, 1150, 11.4, 13, 3000, 450, 75],
    ['Maraging steel 300, printed and aged', 180, 0.3, 1950, 20, 10.2, 4000, 570, 50],
  ]),
  ...entries('Polymers', [
    ['Epoxy', 3.2, 0.35, 70, 0.2, 60],
    ['Polyamide 12', 1.7, 0.4, 45, 0.23, 110],
    ['PEEK', 3.8, 0.38, 98, 0.29, 50],
    ['PLA', 3.5, 0.36, 60, 0.13, 70],
    ['Polycarbonate', 2.38, 0.36, 62, 0.2, 68],
  ]),
  ...entries('Fibres', [['E-glass', 72.5, 0.22, undefined, 1.3, 5]]),
  {
    group: 'Fibres',
    material: {
      name: 'Carbon fibre along z',
      law: 'elastic',
      stiffness: carbonFibre,
      expansion: ['15 ppm/K', '15 ppm/K', '-0.5 ppm/K'],
      source: unchecked,
    },
  },
  ...entries('Ceramics', [
    ['Alumina', 380, 0.22, undefined, 39, 7.4],
    ['Zirconia', 205, 0.31, undefined, 2.7, 9.6],
    ['Soda-lime glass', 69, 0.23, undefined, 1.7, 9],
    ['Silicon carbide', 415, 0.16, undefined, 114],
  ]),
  ...entries('Minerals', [
    ['Quartz', 94.5, 0.07, undefined, 7.7],
    ['Calcite', 84, 0.32, undefined, 3.6],
  ]),
  ...entries('Bone and cement', [
    ['Trabecular bone tissue', 18, 0.3, 85],
    ['Cortical bone', 19.9, 0.3, 108],
    ['Cement paste', 22, 0.24, undefined, 1],
  ]),
  { group: 'Pore fillings', material: { name: 'Air', conductivity: 0.026, source: unchecked } },
  { group: 'Pore fillings', material: { name: 'Water', conductivity: 0.61, source: unchecked } },
];

/** Letter case, spaces and punctuation do not matter. */
export function findInLibrary(name: string): LibraryEntry | undefined {
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[^a-z\d]/g, '')
      .replace('aluminum', 'aluminium');
  return library.find(({ material }) => plain(material.name) === plain(name));
}
