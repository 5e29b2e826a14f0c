<!-- Says "Saved" only when all that was typed is in the project file. -->
<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { goToField } from '../forms/field-address';
import IconButton from '../forms/IconButton.vue';
import PopoverButton from '../forms/PopoverButton.vue';
import { useDrafts } from '../stores/drafts';
import { useProject } from '../stores/project';

const [project, drafts] = [useProject(), useDrafts()];
const words = computed(() => (project.state?.notice ? 'See the notice' : project.pending > 0 ? 'Saving' : 'Saved'));
</script>

<template>
  <div class="row state">
    <PopoverButton v-if="drafts.ofProject.length > 0" label="Unsaved text" side="bottom">
      <template #button>Unsaved text</template>
      <p class="hint">This is not in the project yet. It is kept until you enter or discard it.</p>
      <div v-for="draft in drafts.ofProject" :key="JSON.stringify(draft.address)" class="row">
        <button class="item grow" :title="draft.text" @click="goToField(draft.address)">
          <strong>{{ draft.address.label }}</strong> <span class="one-line">{{ draft.text }}</span>
        </button>
        <IconButton :icon="Trash2" :label="`Discard the text of ${draft.address.label}`" @click="drafts.keep(draft)" />
      </div>
    </PopoverButton>
    <span v-else class="hint" :title="project.state?.path">{{ words }}</span>
  </div>
</template>

<style scoped>
/* The buttons beside it must not move under a click that also saves a field. */
.state {
  flex: none;
  width: 108px;
  margin-left: 6px;
}
</style>
