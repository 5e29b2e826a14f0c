// What was done, as the methods section of a paper would say it.
import { referencesOf } from '../common/bibliography';
import type { PlainBlock } from '../common/blocks';
import { formatSize, formatVoxelSize, listOf } from '../common/format';
import { describeMaterial } from '../materials/properties';
import { isMasked, type Results, type Run } from '../project/runner';
import { studyOf } from '../studies/registry';
import { describeSegmentation, type Section } from './sections';

function imageMethod({ scan, prepared, specimen, segment, phases, version }: Results): string {
  const subject = scan.design ? 'A design, turned into' : `A ${scan.simulated ? 'simulated ' : ''}scan of`;
  const size = scan.lengthUnit === 'mm' ? `of ${formatVoxelSize(scan.spacing)}` : 'of unknown size';
  const materials = phases.flatMap(({ name, material, voxels }) =>
    material && voxels > 0 ? [`${name} (${describeMaterial(material)})`] : [],
  );
  return [
    `${subject} ${formatSize(scan.size)} voxels ${size}${scan.design ? ',' : ''} was analysed with Tomomech ${version}.`,
    prepared.operations.length > 0 && `It was prepared by these steps: ${prepared.operations.join('; ')}.`,
    isMasked({ specimen, prepared }) &&
      (specimen?.shape === 'part'
        ? 'The specimen was bounded by its own surface, with closed voids and narrow cracks inside it.'
        : 'The air around the specimen was masked out.'),
    `It was segmented with ${describeSegmentation(segment).replace("Otsu's method", 'the method of Otsu (1979)')}.`,
    materials.length > 0 && `The phases were ${listOf(materials, 8)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function methodSection({ results, studies }: Run): Section<PlainBlock> {
  const ofStudies = studies.flatMap(({ settings, outcome }) =>
    outcome.status === 'ok' ? [studyOf(settings.type).digest.method(outcome.result)] : [],
  );
  const sentences = ofStudies.flatMap((method) => method.split(/(?<=\.) (?=[A-Z])/));
  const text = [imageMethod(results), ...new Set(sentences)].join(' ');
  const rows = referencesOf(text).map((reference) => [reference]);
  const references: PlainBlock[] = rows.length > 0 ? [{ kind: 'table', title: 'References', rows }] : [];
  return { title: 'Methods', items: [{ kind: 'text', text }, ...references] };
}
