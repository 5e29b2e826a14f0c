<!-- What Tomomech has made of the scan, and what can be done with it. -->
<script setup lang="ts">
import { Bookmark, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import { formatPercent, plural } from '../../../app/common/format';
import { sum } from '../../../app/common/geometry';
import IconButton from '../../forms/IconButton.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useJob } from '../../stores/job';
import { stepTitles } from '../../stores/layout';
import { useNotices } from '../../stores/notices';
import { useQuestions } from '../../stores/questions';
import { jobs } from './jobs';

const props = defineProps<{ state: ProjectState }>();
const [job, catalogue, { complain }] = [useJob(), useCatalogue(), useNotices()];
const specimens = {
  part: 'A part',
  auto: 'A porous body in air',
  cylinder: 'A cylinder in air',
  box: 'A block in air',
  none: 'A cut of material',
};

const recognised = computed(() => {
  const { segmentation, recipe, doubts } = props.state;
  if (!segmentation) return undefined;
  const pores = segmentation.phases.filter(({ material }) => material === 'void');
  const empty = pores.length > 0 ? `, ${formatPercent(sum(pores.map(({ fraction }) => fraction)), 2)} empty` : '';
  const doubt = doubts.length > 0 ? ' That is in doubt, and the next step says why.' : '';
  return `${specimens[recipe.specimen ?? 'none']}: ${plural(segmentation.phases.length - pores.length, 'solid')}${empty}.${doubt}`;
});

async function forget(name: string): Promise<void> {
  const text = `"${name}" leaves your templates. Projects that were made from it stay as they are.`;
  if (await useQuestions().ask('Remove this template?', text, 'Remove')) await catalogue.forgetTemplate(name);
}
</script>

<template>
  <section class="stack close" aria-label="Jobs">
    <p role="status">
      {{
        recognised ??
        (state.problem
          ? `The ${stepTitles[state.problem.step]} step needs you first.`
          : 'Finding the specimen and its phases…')
      }}
    </p>
    <h3>What do you want to do?</h3>
    <div class="jobs">
      <button v-for="offer in jobs" :key="offer.title" :disabled="!recognised" @click="job.start(offer)">
        <strong>{{ offer.title }}</strong>
        <span class="hint">{{ offer.summary }}</span>
      </button>
    </div>
    <div v-for="name in catalogue.settings.templates" :key="name" class="row">
      <button class="item grow" :disabled="!recognised" @click="job.startTemplate(name)">
        <Bookmark /> <span class="one-line">{{ name }}</span>
      </button>
      <IconButton :icon="Trash2" :label="`Remove the template ${name}`" @click="forget(name).catch(complain)" />
    </div>
  </section>
</template>

<style scoped>
.jobs {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 6px;
}
.jobs button {
  flex-direction: column;
  align-items: flex-start;
  justify-content: flex-start;
  gap: 2px;
  padding: 8px;
  text-align: left;
  white-space: normal;
}
strong {
  color: var(--accent);
}
.item.grow {
  flex: 1;
}
</style>
