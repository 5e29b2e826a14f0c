// What the user has drawn or set on the prepared scan follows a change to the preparation.
import { isDeepStrictEqual } from 'node:util';
import { compose, identity, inverse, mapPoint, scaling, type Affine } from '../common/affine';
import { perAxis, type Triple } from '../common/geometry';
import { isEdit } from '../imaging/edits';
import type { Shape } from '../imaging/operations/operation';
import { operationOf, shapeAfter } from '../imaging/prepare';
import { moveEdit, movePoint, moveRegion } from '../imaging/regions/move';
import type { Pipeline } from './pipeline';
import type { Recipe, RecipeInput } from './recipe';

/** How a prepared scan lies in the file that it was read from. */
interface Frame {
  /** From its voxels to the file's, both counted from the outer corner of the first. */
  toFile: Affine;
  spacing: Triple;
  /** A grey value g of the file has become `sign` · g + `offset`. */
  greys: { sign: number; offset: number };
}

const toCentres = scaling([1, 1, 1], [-0.5, -0.5, -0.5]);

async function frameOf(pipeline: Pipeline): Promise<Frame> {
  const { scan, prepare } = pipeline.recipe;
  const bin = scan.bin ?? 1;
  let [toFile, shape]: [Affine, Shape] = [scaling([bin, bin, bin], scan.crop?.from), await pipeline.scan()];
  let greys = { sign: 1, offset: 0 };
  for (const [position, settings] of prepare.entries()) {
    // A crop that is being typed may not fit yet.
    const after: Shape = settings.op === 'crop' ? { ...shape, size: settings.size } : shapeAfter([settings], shape);
    const isMeasured = settings.op === 'align' || settings.op === 'invert';
    // The others take from their input only its shape, and a grey value for new corners.
    const input = isMeasured
      ? (await pipeline.stages(undefined, position))[position]
      : { ...(await pipeline.imported()), ...shape };
    const filter = await operationOf(settings).filter(settings, input, after, pipeline.runtime);
    if ('from' in filter) toFile = compose(toFile, scaling([1, 1, 1], filter.from));
    else if (filter.kind === 'bin' || filter.kind === 'majority') toFile = compose(toFile, scaling(filter.factor));
    else if (filter.kind === 'invert') greys = { sign: -greys.sign, offset: filter.sum - greys.offset };
    else if (filter.kind === 'remap')
      toFile = compose(
        toFile,
        inverse(toCentres),
        { matrix: filter.matrix as Affine['matrix'], shift: filter.offset },
        toCentres,
      );
    shape = after;
  }
  return { toFile, spacing: shape.spacing, greys };
}

type Strokes = NonNullable<Recipe['keptStrokes']>;

function moveStrokes(strokes: Strokes, voxels: Affine): Strokes {
  const centres = compose(voxels, inverse(toCentres));
  const moved = (point: Triple): Triple => perAxis((axis) => Math.floor(mapPoint(centres, point)[axis]));
  return strokes.map(({ label, points }) => ({ label, points: points.map(moved) }));
}

/** The inputs of studies that are positions. */
type StudyPlaces = Partial<{ fillAt: Triple[]; probes: Triple[]; edits: { at: Triple }[] }>;

function followPlaces(input: RecipeInput, recipe: Recipe, lengths: Affine, voxels: Affine): RecipeInput {
  const { regions, clean, surface, segment, keptStrokes } = recipe;
  const move = (point: Triple): Triple => movePoint(lengths, point);
  const moveAt = <Placed extends { at: Triple }>(placed: Placed): Placed => ({ ...placed, at: move(placed.at) });
  const points = (key: 'designed' | 'leftOut'): Triple[] | undefined => input.surface?.[key] && surface[key].map(move);
  return {
    ...input,
    regions: input.regions?.map((region, position) => ({ ...region, ...moveRegion(regions[position], lengths) })),
    clean: input.clean?.map((step, position) => {
      const own = clean[position];
      return isEdit(own) ? { ...step, ...moveEdit(own, lengths) } : step;
    }),
    surface: input.surface && { ...input.surface, designed: points('designed'), leftOut: points('leftOut') },
    segment:
      segment.method === 'classifier'
        ? { method: 'classifier', strokes: moveStrokes(segment.strokes, voxels) }
        : input.segment,
    keptStrokes: keptStrokes && moveStrokes(keptStrokes, voxels),
    studies: input.studies?.map((study, position) => {
      const { fillAt, probes, edits } = recipe.studies[position] as StudyPlaces;
      const moved = { fillAt: fillAt?.map(move), probes: probes?.map(move), edits: edits?.map(moveAt) };
      return { ...study, ...Object.fromEntries(Object.entries(moved).filter(([, places]) => places?.length)) };
    }),
    report: input.report?.pins ? { ...input.report, pins: recipe.report.pins?.map(moveAt) } : input.report,
  };
}

/** Each threshold stays on the same edge. The phases keep their order from dark to bright, which is why one inverts. */
function followGreys(
  input: RecipeInput,
  { segment }: Recipe,
  before: Frame['greys'],
  after: Frame['greys'],
  step: number,
): RecipeInput {
  const isReversed = before.sign !== after.sign;
  const moved = (values: number[], shift = 0): number[] =>
    values
      .map((value) => after.sign * before.sign * (value - before.offset) + after.offset - shift)
      .sort((low, high) => low - high);
  // A voxel that lies on a threshold belongs to the phase below it.
  if (segment.method === 'threshold') {
    const shift = isReversed && segment.values.every(Number.isInteger) ? step : 0;
    return { ...input, segment: { method: 'threshold', values: moved(segment.values, shift) } };
  }
  return segment.method === 'watershed' && segment.levels
    ? { ...input, segment: { ...segment, levels: moved(segment.levels) } }
    : input;
}

const placeKeys = ['regions', 'clean', 'surface', 'segment', 'keptStrokes'] as const;

function hasPlaces({ regions, clean, surface, segment, keptStrokes, studies, report }: Recipe): boolean {
  const lists = [
    (studies as StudyPlaces[]).flatMap(({ fillAt = [], probes = [], edits = [] }) => [...fillAt, ...probes, ...edits]),
    report.pins ?? [],
    regions,
    clean.filter(isEdit),
    surface.designed,
    surface.leftOut,
    keptStrokes ?? [],
  ];
  return lists.some(({ length }) => length > 0) || ['threshold', 'watershed', 'classifier'].includes(segment.method);
}

/** `after` is the pipeline of `input`. An edit that changes the places too has put them where it wants them. */
export async function followPreparation(input: RecipeInput, before: Pipeline, after: Pipeline): Promise<RecipeInput> {
  const geometry = ({ scan: { voxelSize, crop, bin }, prepare }: Recipe): unknown => [voxelSize, crop, bin, prepare];
  const source = ({ scan: { path, raw, series, simulate, design } }: Recipe): unknown => [
    path,
    raw,
    series,
    simulate,
    design,
  ];
  const isSame = (part: (recipe: Recipe) => unknown): boolean =>
    isDeepStrictEqual(part(before.recipe), part(after.recipe));
  if (
    isSame(geometry) ||
    !isSame(source) ||
    !hasPlaces(after.recipe) ||
    placeKeys.some((key) => !isSame((recipe) => recipe[key]))
  )
    return input;
  const [from, to] = [await frameOf(before), await frameOf(after)];
  const voxels = compose(inverse(to.toFile), from.toFile);
  const lengths = compose(scaling(to.spacing), voxels, inverse(scaling(from.spacing)));
  const isStill = (map: Affine): boolean =>
    [map.matrix, map.shift]
      .flat(2)
      .every((value, item) => Math.abs(value - [identity.matrix, identity.shift].flat(2)[item]) < 1e-9);
  const placed = isStill(voxels) && isStill(lengths) ? input : followPlaces(input, after.recipe, lengths, voxels);
  if (isDeepStrictEqual(from.greys, to.greys)) return placed;
  return followGreys(
    placed,
    after.recipe,
    from.greys,
    to.greys,
    (await after.imported()).statistics.wholeNumbers ? 1 : 0,
  );
}
