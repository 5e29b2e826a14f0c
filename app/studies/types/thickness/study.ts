import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { Block } from '../../../common/blocks';
import { InputError } from '../../../common/errors';
import { formatLength, formatNumber, formatPercent, lengthScale } from '../../../common/format';
import { dot, perAxis, product, sum } from '../../../common/geometry';
import { edgeOf } from '../../../common/histogram';
import { label, name } from '../../../common/inputs';
import type { Selection } from '../../../engine/protocol/morphology-jobs';
import type { Statistics } from '../../../engine/protocol/volume-jobs';
import { regionName } from '../../../imaging/regions/settings';
import { structureOf } from '../../../imaging/stereology';
import { checkDiskSpace } from '../../../scans/limits';
import { summariseField, type FieldSet, type MappedQuantity } from '../../core/fields';
import { phaseTest, selectPhases } from '../../core/selection';
import type { Study, StudyContext } from '../../core/study';
import { thicknessDigest } from './digest';
import type { Diameters, ThicknessResult } from './result';

const inputs = z.strictObject({
  phase: name.optional().meta(
    label('Phase', 'The name of the phase whose thickness is wanted. The rest gives the spacing.', {
      placeholder: 'All solids',
    }),
  ),
  region: regionName,
});

/** Thinner walls are measured to no better than a third. */
const resolvedVoxels = 3;

function diametersOf({ mean, max, histogram }: Statistics, voxel: number): Diameters {
  const total = sum(histogram.counts);
  const [values, shares] = [
    histogram.counts.map((_, bin) => edgeOf(histogram, bin)),
    histogram.counts.map((count) => count / total),
  ];
  const width = voxel * Math.ceil(max / voxel / 60);
  const classes = Array.from({ length: Math.round(max / width) + 2 }, (_, step): [number, number] => [step * width, 0]);
  values.forEach((value, bin) => (classes[Math.round(value / width)][1] += shares[bin]));
  return {
    mean,
    deviation: Math.sqrt(
      dot(
        shares,
        values.map((value) => (value - mean) ** 2),
      ),
    ),
    max,
    histogram: classes,
  };
}

async function measure(
  selection: Selection,
  title: string,
  context: StudyContext,
): Promise<{ key: string; quantity: MappedQuantity; diameters: Diameters; seconds: number }> {
  const { classes, size, spacing, lengthUnit } = context.image.region?.whole ?? context.image;
  const { key, folder, value } = await context.solve(
    'thickness',
    { ...selection, classes: classes.key },
    async (draft) => {
      const [task, started] = [`Measuring the ${title.toLowerCase()}`, performance.now()];
      const files = { scratch: join(draft, 'scratch.nrrd'), output: join(draft, 'map.nrrd') };
      context.report({ task });
      await checkDiskSpace(draft, 10 * product(size), task);
      const { bounded } = await context.engine.run(
        'thickness',
        { ...selection, ...files, classes: classes.path },
        ({ fraction }) => context.report({ task, fraction }),
      );
      if (!bounded)
        throw new InputError(
          'no-interface',
          'The phase fills the whole scan, so it has no thickness. Check the segmentation.',
        );
      await rm(files.scratch);
      return {
        statistics: await context.engine.run('statistics', { volume: files.output }),
        seconds: (performance.now() - started) / 1000,
      };
    },
  );
  // A wall that the region cuts is as thick as it is, so only the statistics keep to the region.
  const { region } = context.image;
  const within =
    region &&
    (await context.keep('inside', [key, region.outline.key], () =>
      context.engine.run('statistics', { volume: join(folder, 'map.nrrd'), outline: region.outline.path }),
    ));
  const quantity: MappedQuantity = {
    name: title.toLowerCase(),
    title,
    unit: lengthUnit,
    signed: false,
    box: { from: [0, 0, 0], size },
    map: { volume: join(folder, 'map.nrrd') },
  };
  return {
    key,
    quantity,
    seconds: value.seconds,
    diameters: diametersOf(within?.value ?? value.statistics, Math.min(...spacing)),
  };
}

function present(result: ThicknessResult): Block[] {
  const { spacing, lengthUnit, anisotropy, fraction } = result;
  const length = (value: number): string => formatLength(value, lengthUnit, 3);
  const measured = [['Thickness', result] as const, ...(spacing ? [['Spacing', spacing] as const] : [])];
  const { unit, factor } = lengthScale(Math.max(result.max, spacing?.max ?? 0), lengthUnit);
  const per = lengthUnit === 'mm' ? 'mm' : 'voxel';
  return [
    {
      kind: 'figures',
      figures: [
        ...measured.map(([title, { mean, deviation, max }]) => ({
          label: title,
          value: length(mean),
          note: `deviation ${length(deviation)}, largest ${length(max)}`,
        })),
        {
          label: 'Volume fraction',
          value: formatPercent(fraction),
          note: result.region === undefined ? result.phase : `${result.phase}, in ${result.region}`,
        },
      ],
    },
    {
      kind: 'field',
      title: 'Local thickness',
      quantity: 'thickness',
      scale: result.scale,
      through: result.middle,
      filled: fraction,
      note: 'The diameter of the largest ball within the phase that covers each voxel.',
    },
    {
      kind: 'chart',
      title: 'Distribution',
      x: { label: `Diameter (${unit})` },
      y: { label: `Share of the volume (% per ${unit.replace(/s$/, '')})` },
      series: measured.map(([title, { histogram }]) => ({
        name: title,
        filled: true,
        points: histogram.map(([diameter, share]) => [diameter * factor, (100 * share) / (histogram[1][0] * factor)]),
      })),
    },
    {
      kind: 'table',
      title: 'Structure',
      rows: [
        [
          'Specific surface',
          `${formatNumber(result.specificSurface, 3)} per ${per} of specimen; ${formatNumber(result.specificSurface / fraction, 3)} per ${per} of the phase`,
        ],
        [
          'Connectivity',
          `${formatNumber(result.connectivityDensity, 3)} loops per ${per}³${result.connectivityDensity < 0 ? '; below zero, separate pieces and cavities outnumber the loops' : ''}`,
        ],
        [
          'Anisotropy',
          anisotropy
            ? `${anisotropy.degree.toFixed(2)} (0 is isotropic), longest along (${anisotropy.direction.map((part) => formatNumber(Number(part.toFixed(2)))).join(', ')})`
            : 'no interface',
        ],
      ],
      note: 'Thickness and spacing are means by volume (Hildebrand and Rüegsegger 1997), good to about one voxel. The structure is taken to go on beyond the faces of the scan.',
    },
  ];
}

export const thickness: Study<typeof inputs, ThicknessResult> = {
  type: 'thickness',
  title: 'Thickness and spacing',
  question: 'How is it built?',
  summary:
    'The local thickness of walls and struts and the gaps between them, with surface, connectivity and anisotropy.',
  inputs,

  plan: () => undefined,

  async run(settings, whole) {
    const image = await whole.image.within(settings.region);
    const context = { ...whole, image };
    const wanted = phaseTest(image, settings.phase, 'solid');
    const [{ selection, names }, rest] = [selectPhases(image, wanted), selectPhases(image, (phase) => !wanted(phase))];
    const fraction =
      sum(image.phases.filter(wanted).map(({ voxels }) => voxels)) / sum(image.phases.map(({ voxels }) => voxels));
    if (fraction === 0)
      throw new InputError(
        'empty-phase',
        `The scan holds no ${names || 'solid'}, so there is no thickness to measure. Check the segmentation.`,
      );
    const own = await measure(selection, 'Thickness', context);
    const gaps = fraction < 1 ? await measure(rest.selection, 'Spacing', context) : undefined;
    const patterns = await context.solve('configurations', { ...selection, classes: image.classes.key }, () =>
      context.engine.run('configurations', selection),
    );
    const fields: FieldSet = {
      key: own.key,
      steps: [''],
      quantities: gaps ? [own.quantity, gaps.quantity] : [own.quantity],
    };
    const thin = own.diameters.mean < resolvedVoxels * Math.max(...image.spacing);
    return {
      status: 'ok',
      seconds: own.seconds + (gaps?.seconds ?? 0),
      warnings: thin
        ? [
            `The phase is under ${resolvedVoxels} voxels thick on average, and thickness is good only to about one voxel. Scan at a finer voxel size.`,
          ]
        : [],
      fields,
      result: {
        ...own.diameters,
        ...structureOf(patterns.value, image.spacing),
        ...{
          phase: names,
          region: settings.region,
          fraction,
          spacing: gaps?.diameters ?? null,
          lengthUnit: image.lengthUnit,
        },
        scale: (await summariseField(fields, own.quantity, context)).scale,
        middle: perAxis((axis) => image.size[axis] >> 1),
      },
    };
  },

  present,
  digest: thicknessDigest,
};
