import * as z from 'zod';
import { label, name, quantity, triple } from '../common/inputs';

function section(title: string, description: string): z.ZodPrefault<z.ZodBoolean> {
  return z.boolean().prefault(true).meta(label(title, description));
}

const viewSchema = z.strictObject({
  path: z.string().min(1).meta(label('File', 'A PNG, JPEG or SVG file, relative to the project.')),
  caption: name.optional().meta(label('Caption', 'The heading of the picture.')),
});

const pinSchema = z.strictObject({
  at: triple(quantity('length')).meta(label('Position', "From the outer corner of the prepared scan's first voxel.")),
  text: name.meta(label('Text', 'What there is to say about that place.')),
});

export const reportSchema = z.strictObject({
  title: name.optional().meta(label('Title', 'By default the name of the project.')),
  author: name.optional().meta(label('Author', 'A person or a laboratory.')),
  paper: z.enum(['A4', 'Letter']).prefault('A4').meta(label('Paper', 'The page size of the PDF.')),
  logo: z.string().min(1).optional().meta(label('Logo', 'A PNG, JPEG or SVG file, relative to the project.')),
  notes: name.optional().meta(label('Notes', 'Plain text, which follows the summary.')),
  certificate: z
    .enum(['auto', 'yes', 'no'])
    .prefault('auto')
    .meta(
      label('Certificate', 'Whether the first page has lines to sign, and advice to the operator is left out.', {
        choices: { auto: 'With limits, or for the defects of a part', yes: 'Always', no: 'Never' },
      }),
    ),
  sections: z
    .strictObject({
      scan: section('Scan', 'The scan, its histogram and its segmentation.'),
      materials: section('Materials', 'The phases and their materials.'),
      studies: section('Studies', "Each study's tables, charts and fields."),
      closeUps: section('Close-ups', 'The worst pores and struts, enlarged.'),
      methods: section('Methods', 'Text and references for a paper.'),
      provenance: section('Provenance', 'The version, the checksum of the scan, and the recipe.'),
    })
    .prefault({})
    .meta(label('Sections', 'What follows the first page.')),
  pins: z
    .array(pinSchema)
    .max(1000)
    .nullish()
    .meta(label('Pinned notes', 'Notes on places in the scan, which the views and the report show.', { hidden: true })),
  views: z.array(viewSchema).nullish().meta(label('Views', 'Pictures to add, such as views saved from the window.')),
});

export type ReportSettings = z.output<typeof reportSchema>;
