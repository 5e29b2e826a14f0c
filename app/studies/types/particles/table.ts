// Each particle's size, shape and place, from the engine's sums.
import { axes, axisNames, perAxis, product, type Triple } from '../../../common/geometry';
import { particleMeasures } from '../../../engine/protocol/particle-jobs';
import { readColumns } from '../../../engine/volume-file';
import type { Split } from '../../../orientations/particles';
import { keepRecords, type RecordSet } from '../../core/records';
import type { SegmentedImage, StudyContext } from '../../core/study';
import { directionColumns } from '../../shared/particles/directions';

export interface Particle {
  volume: number;
  /** Of the ball of its volume, or of the disc in a single slice. */
  diameter: number;
  /** Of its ellipsoid, falling. */
  diameters: Triple;
  inscribed: number;
  sphericity: number;
  aspect: number;
  direction: Triple;
  neighbours: number;
  centre: Triple;
  voxel: Triple;
  isCut: boolean;
  /** Whether most of it lies in the study's region. */
  isCounted: boolean;
  /** In the distributions. It is zero for one that is cut or not counted. */
  weight: number;
}

/** A ball that only touches the specimen's outline shares up to a tenth of its surface with it. */
const mostOuterShare = 0.15;

/**
 * A large particle is cut by the faces more often than a small one. A whole one therefore counts by the inverse of the share
 * of places where it would fit. `faces` are those that cut anything, along each axis.
 */
function weightOfWhole(extents: number[], sides: number[], faces: number[]): number {
  const room = (axis: number): number => 1 - (faces[axis] / 2) * (extents[axis] / sides[axis]);
  // One particle that just fits must not outweigh all others.
  return 1 / Math.max(0.05, room(0) * room(1) * room(2));
}

export async function readParticles(
  { table, count }: Split,
  isCounted: (row: number) => boolean,
  { size, spacing }: SegmentedImage,
): Promise<Particle[]> {
  const measures = await readColumns(table, particleMeasures, count);
  const { voxels, area, outerArea, long, middle, short } = measures;
  const tripleOf = (name: 'centre' | 'direction' | 'voxel' | 'first' | 'end', row: number): Triple =>
    perAxis((axis) => measures[`${name}${(['X', 'Y', 'Z'] as const)[axis]}`][row]);
  const flat = axes.find((axis) => size[axis] === 1);
  const bounds = Array.from(voxels, (_, row) => ({ first: tripleOf('first', row), end: tripleOf('end', row) }));
  const reached = bounds.map(({ first, end }) =>
    perAxis((axis) => [first[axis] === 0, end[axis] === size[axis]].map((own) => own && size[axis] > 1)),
  );
  const faces = perAxis((axis) => [0, 1].filter((side) => reached.some((own) => own[axis][side])).length);
  return bounds.map(({ first, end }, row) => {
    const volume = voxels[row] * product(spacing);
    const diameter =
      flat === undefined ? Math.cbrt((6 * volume) / Math.PI) : Math.sqrt((4 * volume) / spacing[flat] / Math.PI);
    const isCut = reached[row].flat().includes(true) || outerArea[row] > mostOuterShare * area[row];
    const extents = perAxis((axis) => end[axis] - first[axis] + 1);
    return {
      ...{ volume, diameter, isCut, isCounted: isCounted(row), neighbours: measures.neighbours[row] },
      ...{ centre: tripleOf('centre', row), direction: tripleOf('direction', row), voxel: tripleOf('voxel', row) },
      diameters: [long[row], middle[row], short[row]],
      inscribed: 2 * measures.inscribedRadius[row],
      sphericity: isCut || flat !== undefined ? NaN : Math.min(1, (Math.PI * diameter ** 2) / area[row]),
      aspect: (flat === undefined ? short : middle)[row] / long[row],
      weight: isCut || !isCounted(row) ? 0 : weightOfWhole(extents, size, faces),
    };
  });
}

export function particleRecords(
  particles: Particle[],
  { key, numbers }: Split,
  noun: string,
  context: StudyContext,
): Promise<RecordSet> {
  const { lengthUnit, size, region } = context.image;
  const column = (
    name: string,
    title: string,
    unit: string,
    value: (particle: Particle) => number,
  ): { name: string; title: string; unit: string; values: number[] } => ({
    ...{ name, title, unit },
    values: particles.map(value),
  });
  const columns = [
    column('diameter', 'Diameter', lengthUnit, ({ diameter }) => diameter),
    column('volume', 'Volume', lengthUnit === 'mm' ? 'mm³' : 'voxels', ({ volume }) => volume),
    ...['Length', 'Width', 'Thickness'].map((title, rank) =>
      column(title.toLowerCase(), title, lengthUnit, ({ diameters }) => diameters[rank]),
    ),
    column('inscribed', 'Inscribed ball', lengthUnit, ({ inscribed }) => inscribed),
    column('sphericity', 'Sphericity', '', ({ sphericity }) => sphericity),
    column('aspect', 'Aspect ratio', '', ({ aspect }) => aspect),
    ...directionColumns(particles.map(({ direction }) => direction)),
    column('neighbours', 'Neighbours', '', ({ neighbours }) => neighbours),
    {
      ...column('state', 'State', '', ({ isCut, isCounted }) => (isCounted ? Number(isCut) : 2)),
      words: ['whole', 'cut', ...(region ? ['beyond the region'] : [])],
    },
    ...axisNames.map((name, axis) => column(name, name, lengthUnit, ({ centre }) => centre[axis])),
  ];
  const voxels = perAxis((axis) => particles.map(({ voxel }) => voxel[axis]));
  return keepRecords({ noun, identity: [key, region?.outline.key], columns, voxels, numbers, size }, context);
}
