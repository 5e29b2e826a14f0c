// A message in the window's words, with the way to each field that it names.
import { computed, type ComputedRef } from 'vue';
import { inFieldWords } from '../../app/common/field-words';
import { useCatalogue } from '../stores/catalogue';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { stepOf, type FieldAddress } from './field-address';

export function useFieldWords(message: () => string): ComputedRef<{ text: string; fields: FieldAddress[] }> {
  const [catalogue, project, layout, view] = [useCatalogue(), useProject(), useLayout(), useFieldView()];
  return computed(() => {
    const study = layout.step === 'studies' ? view.study : undefined;
    const section = layout.step === 'materials' ? 'phases' : layout.step;
    const { text, named } = inFieldWords(message(), catalogue.fields, { study: study?.type, section });
    const phase = project.state?.segmentation?.phases.find(({ name }) => message().includes(`phase "${name}"`));
    const fields = named.map(({ keys, title, study: type }) => ({
      step: stepOf(keys[0]),
      study: [study, ...(project.state?.studies ?? [])].find((own) => own && own.type === type)?.id,
      within: keys[0] === 'phases' && phase ? [`Phase ${phase.name}`] : [],
      label: title,
    }));
    return { text, fields: project.state ? fields : [] };
  });
}
