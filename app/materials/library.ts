// Typical values at room temperature. Projects name these entries, so a name and its values never change.
import type { MaterialInput } from './property-inputs';

export interface LibraryEntry {
  group: string;
  material: MaterialInput & { name: string };
}

/**
 * Young's modulus in GPa, stresses in MPa, conductivity in W/(m·K), expansion in ppm/K. The hardening modulus is the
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
];

function entries(group: string, source: string, rows: Row[]): LibraryEntry[] {
  return rows.map(([name, young, poisson, yieldStress, conductivity, expansion, hardening]) => ({
    group,
    material: {
      name,
      young: `${young} GPa`,
      poisson,
      yieldStress,
      hardening,
      conductivity,
      expansion: expansion && `${expansion} ppm/K`,
      source: `Typical values: ${source}`,
    },
  }));
}

const textbook = 'Callister and Rethwisch 2018';
const dataSheets = "rounded from makers' data sheets";
const fluids = 'Typical values: Incropera et al. 2007';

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
  ...entries('Alloys', textbook, [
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
  ]),
  ...entries('Alloys', dataSheets, [
    ['Stainless steel 316L', 193, 0.3, 170, 16, 16, 1500],
    ['AlSi10Mg, printed', 70, 0.33, 240, 110, 20, 3200],
    ['Inconel 718', 200, 0.29, 1030, 11.4, 13, 3200],
  ]),
  ...entries('Polymers', dataSheets, [
    ['Epoxy', 3.2, 0.35, 70, 0.2, 60],
    ['Polyamide 12', 1.7, 0.4, 45, 0.23, 110],
    ['PEEK', 3.8, 0.38, 98, 0.29, 50],
    ['PLA', 3.5, 0.36, 60, 0.13, 70],
  ]),
  ...entries('Polymers', textbook, [['Polycarbonate', 2.38, 0.36, 62, 0.2, 68]]),
  ...entries('Fibres', textbook, [['E-glass', 72.5, 0.22, undefined, 1.3, 5]]),
  {
    group: 'Fibres',
    material: {
      name: 'Carbon fibre along z',
      law: 'elastic',
      stiffness: carbonFibre,
      expansion: ['15 ppm/K', '15 ppm/K', '-0.5 ppm/K'],
      source: 'Typical values: Daniel and Ishai 2006',
    },
  },
  ...entries('Ceramics', textbook, [
    ['Alumina', 380, 0.22, undefined, 39, 7.4],
    ['Zirconia', 205, 0.31, undefined, 2.7, 9.6],
    ['Soda-lime glass', 69, 0.23, undefined, 1.7, 9],
  ]),
  ...entries('Ceramics', 'Munro 1997', [['Silicon carbide', 415, 0.16, undefined, 114]]),
  ...entries('Minerals', 'Mavko, Mukerji and Dvorkin 2009; conductivity from Horai 1971', [
    ['Quartz', 94.5, 0.07, undefined, 7.7],
    ['Calcite', 84, 0.32, undefined, 3.6],
  ]),
  ...entries('Bone and cement', 'Bayraktar et al. 2004', [
    ['Trabecular bone tissue', 18, 0.3, 85],
    ['Cortical bone', 19.9, 0.3, 108],
  ]),
  ...entries('Bone and cement', 'rounded from Constantinides and Ulm 2004; conductivity from Bentz 2007', [
    ['Cement paste', 22, 0.24, undefined, 1],
  ]),
  { group: 'Pore fillings', material: { name: 'Air', conductivity: 0.026, source: fluids } },
  { group: 'Pore fillings', material: { name: 'Water', conductivity: 0.61, source: fluids } },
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
