// A project's setup without its specimen, to be used again on the next scan.
import { dirname } from 'node:path';
import { resolveFrom } from '../system/files';
import { mapLinks } from './linked-files';
import type { Project } from './project-file';
import type { PhaseInput, RecipeInput } from './recipe';

export interface Template extends Pick<RecipeInput, 'regions' | 'studies' | 'report'> {
  name: string;
  /** From dark to bright. */
  solids: Omit<PhaseInput, 'label'>[];
}

/** The inputs of a study that point at single features of its own specimen. */
const ofSpecimen = { fill: undefined, fillAt: undefined, edits: undefined, probes: undefined, zone: undefined };

function solidsOf({ phases }: RecipeInput): PhaseInput[] {
  return (phases ?? []).filter(({ material }) => material !== 'void').sort((one, other) => one.label - other.label);
}

/** The voxel size, the segmentation and the grid are left out, since each scan has its own. */
export function templateOf({ input, path }: Project, name: string): Template {
  const whole = mapLinks(input, (link) => resolveFrom(dirname(path), link));
  return {
    name,
    solids: solidsOf(whole).map(({ name: phase, material, orientation }) => ({ name: phase, material, orientation })),
    regions: whole.regions,
    studies: whole.studies?.map((study) => ({ ...study, ...ofSpecimen })),
    report: whole.report && { ...whole.report, title: undefined, notes: undefined, views: undefined, pins: undefined },
  };
}

/** With another number of solids, no material can be matched to its phase, so the user must choose them. */
export function withTemplate(input: RecipeInput, { solids, regions, studies, report }: Template): RecipeInput {
  const own = solidsOf(input);
  const isTaken = ({ name }: NonNullable<RecipeInput['regions']>[number]): boolean =>
    Boolean(regions?.some((other) => other.name === name));
  const merged = [...(input.regions ?? []).filter((region) => !isTaken(region)), ...(regions ?? [])];
  return {
    ...input,
    phases: input.phases?.map((phase) =>
      own.length === solids.length ? { ...phase, ...solids[own.indexOf(phase)] } : phase,
    ),
    regions: merged.length > 0 ? merged : undefined,
    studies,
    report: (report ?? input.report) && { ...report, ...input.report },
  };
}
