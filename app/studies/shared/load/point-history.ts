// The strain history at one point of another project's part, as a path for its microstructure.
import { InputError } from '../../../common/errors';
import { formatPosition } from '../../../common/format';
import { axes, perAxis, voigtNames, type Triple } from '../../../common/geometry';
import { fieldJob } from '../../core/fields';
import type { StudyContext } from '../../core/study';
import type { LoadInputs } from './inputs';
import type { Segment } from './path';

export interface PointRecord {
  project: string;
  study: string;
  position: Triple;
}

function refuse(message: string): never {
  throw new InputError('bad-point', message);
}

export function checkPoint({ point, boundary }: LoadInputs): void {
  if (point?.project === undefined) return;
  if (!point.position) refuse('Give the "position" of the point in the part, in mm.');
  if (boundary === 'specimen')
    refuse(
      'A point of a part strains in all directions, which a specimen with free sides cannot. Choose the periodic boundary.',
    );
}

/** Nothing, unless the inputs name a point. */
export async function historyAtPoint(
  { point, preset }: LoadInputs,
  context: StudyContext,
): Promise<{ path: Segment[]; point: PointRecord } | undefined> {
  const { project: file, position } = point ?? {};
  if (file === undefined || !position) return undefined;
  const project = await context.project(file);
  const id = point?.study ?? project.studies.find(({ type, fixtures }) => type !== 'fracture' && fixtures)?.id;
  if (id === undefined) refuse(`The project ${file} has no part under load. Add a part study to it.`);
  const outcome = await project.study(id);
  if (outcome.status !== 'ok') refuse(`The study "${id}" of ${file} has no result. ${outcome.warnings[0]}`);
  const strains = voigtNames.flatMap(
    (name) => outcome.fields?.quantities.find((own) => own.name === `strain-${name}`) ?? [],
  );
  if (strains.length < 6)
    refuse(`The study "${id}" of ${file} has no strain field. Name a part, stiffness or load study.`);
  const [{ spacing }, { box }] = [(await project.context()).image, strains[0]];
  const from = perAxis((axis) => Math.floor(position[axis] / spacing[axis]) - box.from[axis]);
  const noSolid = `There is no loaded solid at ${formatPosition(position)} in ${file}. Positions count from the corner of its prepared scan.`;
  if (axes.some((axis) => from[axis] < 0 || from[axis] >= box.size[axis])) refuse(noSolid);
  // Only a load history has times. The steps of an elastic study are shares of one load, or its load cases.
  const times = outcome.fields?.times;
  const { value } = await context.keep('point-history', [outcome.fields?.key, from], () =>
    context.engine.withResidents(async (engine) => {
      const history: number[][] = [];
      for (const step of times?.keys() ?? [-1]) {
        const state: number[] = [];
        for (const quantity of strains)
          state.push(
            (await engine.load(...fieldJob(quantity, { from, size: [1, 1, 1], step: [1, 1, 1] }, { step }))).values[0],
          );
        history.push(state);
      }
      if (!history.flat().every(Number.isFinite)) refuse(noSolid);
      return history;
    }),
  );
  const path = value.map((strain, step) => ({
    strain: Object.fromEntries(voigtNames.map((name, entry) => [name, strain[entry]])),
    steps: Math.ceil(preset.steps / value.length),
    time: times ? times[step] - (step > 0 ? times[step - 1] : 0) : preset.time,
  }));
  return { path, point: { project: file, study: id, position } };
}
