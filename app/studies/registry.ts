import { conductivity } from './conductivity/study';
import { stiffness } from './stiffness/study';
import type { Study } from './study';

export const studies: Study[] = [stiffness, conductivity];

export function studyOf(type: string): Study {
  const study = studies.find((candidate) => candidate.type === type);
  if (!study) throw new Error(`There is no study of the type "${type}".`);
  return study;
}
