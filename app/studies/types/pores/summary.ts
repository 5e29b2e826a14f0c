// What the table of pores says as a whole.
import type { LengthUnit } from '../../../common/format';
import { perAxis, product, sum, type Triple } from '../../../common/geometry';
import type { SegmentedImage } from '../../core/study';
import type { MeasuredPores } from '../../shared/pore-table';
import type { PoreInputs } from './inputs';
import { voxelsToDetect, type Column } from './measure';

/** A row of the table, by the names of its columns. */
export type ListedPore = Record<string, number | string | Triple | null> & {
  number: number;
  voxel: Triple;
  diameter: number;
};

export interface Verdict {
  limit: 'diameter' | 'porosity';
  allowed: number;
  found: number;
  pass: boolean;
}

export interface PoreSummary {
  count: number;
  porosity: { total: number; open: number; closed: number };
  lengthUnit: LengthUnit;
  /** The least diameter that is found reliably, and the pores below it. */
  resolution: { diameter: number; count: number; volumeShare: number };
  /** Classes of diameter, each up to and with its own. */
  sizes: { diameter: number; count: number; volumeShare: number }[];
  /** For each axis, the positions of the layers that hold specimen, and their porosities. */
  profiles: Triple<[number, number][]>;
  /** Null without limits. */
  pass: boolean | null;
  verdicts: Verdict[];
  /** The largest pores and the highest ranked, by number. The CSV file has them all. */
  pores: ListedPore[];
}

const mostListed = 100;
const classesInADecade = 10;

function sizeClasses(diameters: Float64Array, voxels: Float64Array, allVoxels: number): PoreSummary['sizes'] {
  if (diameters.length === 0) return [];
  const classOf = (diameter: number): number => Math.ceil(classesInADecade * Math.log10(diameter));
  const first = classOf(diameters[diameters.length - 1]);
  const sizes = Array.from({ length: classOf(diameters[0]) - first + 1 }, (_, step) => ({
    diameter: 10 ** ((first + step) / classesInADecade),
    count: 0,
    volumeShare: 0,
  }));
  diameters.forEach((diameter, pore) => {
    const size = sizes[classOf(diameter) - first];
    size.count++;
    size.volumeShare += voxels[pore] / allVoxels;
  });
  return sizes;
}

function listPores({ measures, count }: MeasuredPores, columns: Column[]): ListedPore[] {
  const ranks = columns.find(({ name }) => name === 'rank')?.values;
  return Array.from({ length: count }, (_, pore) => pore)
    .filter((pore) => pore < mostListed || (ranks?.[pore] ?? Infinity) <= mostListed)
    .map((pore) => ({
      number: pore + 1,
      voxel: [measures.voxelX[pore], measures.voxelY[pore], measures.voxelZ[pore]],
      ...Object.fromEntries(
        columns.map(({ name, words, values }) => [
          name,
          words?.[values[pore]] ?? (Number.isNaN(values[pore]) ? null : values[pore]),
        ]),
      ),
    })) as ListedPore[];
}

/** `smallest` is the volume that the segmentation is known to find, in voxels. */
export function summarisePores(
  { limits }: PoreInputs,
  pores: MeasuredPores,
  columns: Column[],
  image: SegmentedImage,
  smallest: number | undefined,
): PoreSummary {
  const { count, measures, contents } = pores;
  const diameters = columns.find(({ name }) => name === 'diameter')?.values ?? new Float64Array();
  const voxelsWhere = (holds: (pore: number) => boolean): number =>
    contents.reduce((total, voxels, pore) => total + (holds(pore) ? voxels : 0), 0);
  const [all, open, specimen] = [
    voxelsWhere(() => true),
    voxelsWhere((pore) => measures.open[pore] > 0),
    sum((!image.region && image.fine?.volumes) || image.phases.map(({ voxels }) => voxels)),
  ];
  const least =
    smallest === undefined
      ? voxelsToDetect * Math.max(...image.spacing)
      : Math.cbrt((6 * smallest * product(image.spacing)) / Math.PI);
  const found = { diameter: diameters.at(0) ?? 0, porosity: all / specimen };
  const verdicts = (['diameter', 'porosity'] as const).flatMap((limit) => {
    const allowed = limits[limit];
    return allowed === undefined ? [] : [{ limit, allowed, found: found[limit], pass: found[limit] <= allowed }];
  });
  return {
    count,
    porosity: { total: all / specimen, open: open / specimen, closed: (all - open) / specimen },
    lengthUnit: image.lengthUnit,
    resolution: {
      diameter: least,
      count: diameters.filter((diameter) => diameter < least).length,
      volumeShare: voxelsWhere((pore) => diameters[pore] < least) / Math.max(1, all),
    },
    sizes: sizeClasses(diameters, contents, all),
    profiles: perAxis((axis) => {
      const layers = pores.profiles[axis];
      // A layer that only grazes the specimen has too few voxels for a porosity.
      const fullest = Math.max(...layers.map(([, inside]) => inside));
      return layers.flatMap(([empty, inside], layer): [number, number][] =>
        inside > 0.1 * fullest ? [[(layer + 0.5) * image.spacing[axis], empty / inside]] : [],
      );
    }),
    pass: verdicts.length > 0 ? verdicts.every(({ pass }) => pass) : null,
    verdicts,
    pores: listPores(pores, columns),
  };
}
