<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { unusedName } from '../../app/common/format';
import { joinSource } from '../../app/common/starting-values';
import type { MaterialInput } from '../../app/materials/property-inputs';
import IconButton from '../forms/IconButton.vue';
import ModalDialog from '../forms/ModalDialog.vue';
import { useCatalogue } from '../stores/catalogue';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';
import { useQuestions } from '../stores/questions';

interface Offer {
  group: string;
  name: string;
  material: MaterialInput | 'void';
}

defineProps<{ phase: string }>();
const emit = defineEmits<{ choose: [material: MaterialInput | 'void']; close: [] }>();
const [catalogue, notices] = [useCatalogue(), useNotices()];
const search = ref('');
const own = 'Your materials';

const groups = computed(() => {
  const offers: Offer[] = [
    ...catalogue.settings.materials.map((material) => ({ group: own, name: String(material.name), material })),
    ...catalogue.known.library.map(({ group, material }) => ({ group, name: material.name, material })),
    { group: 'Pore fillings', name: 'Empty (void)', material: 'void' },
  ];
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\d ]/gu, '')
      .replace('aluminum', 'aluminium')
      .replace('fiber', 'fibre');
  const matches = (text: string): boolean =>
    plain(search.value)
      .split(' ')
      .every((word) => plain(text).includes(word));
  const byName = offers.filter(({ name }) => matches(name.replace(/^Ti-/, 'Titanium Ti-')));
  const found = byName.length > 0 ? byName : offers.filter(({ name, group }) => matches(`${name} ${group}`));
  return [...new Set(found.map(({ group }) => group))].map((title) => ({
    title,
    offers: found.filter(({ group }) => group === title),
  }));
});

function valuesOf({ material }: Offer): string {
  if (material === 'void') return 'carries nothing';
  if (material.stiffness) return 'anisotropic';
  if (material.bulk !== undefined) return 'rubber';
  const young = typeof material.young === 'number' ? `${material.young} MPa` : material.young;
  return young ? `E = ${young}, ν = ${material.poisson}` : 'conducts only';
}

async function remove(name: string): Promise<void> {
  const text = `"${name}" leaves your materials. Projects that use it keep their copy. This cannot be undone.`;
  if (await useQuestions().ask('Remove this material?', text, 'Remove'))
    await catalogue.saveMaterial(name, null).catch(notices.complain);
}

function startOwn(): void {
  const inUse = useProject().state?.recipe.phases?.map(({ material }) => material) ?? [];
  const taken = [...catalogue.settings.materials, ...inUse].map((known) =>
    String(typeof known === 'object' && known.name),
  );
  const source = joinSource('', ["Young's modulus", "Poisson's ratio"]);
  emit('choose', { name: unusedName(search.value || 'My material', taken), young: '10 GPa', poisson: 0.3, source });
}

function chooseFirst(): void {
  const first = groups.value.at(0)?.offers[0];
  if (first && search.value) emit('choose', first.material);
}
</script>

<template>
  <ModalDialog :title="`Material of ${phase}`" @close="emit('close')">
    <input
      v-model="search"
      type="search"
      aria-label="Search materials"
      placeholder="Search, as in steel or bone"
      autofocus
      @keydown.enter.prevent="chooseFirst"
    />
    <div class="list card stack">
      <section v-for="{ title, offers } in groups" :key="title">
        <h3 class="hint">{{ title }}</h3>
        <ul>
          <li v-for="offer in offers" :key="offer.name" class="row">
            <button class="item grow" @click="emit('choose', offer.material)">
              <span class="grow">{{ offer.name }}</span>
              <span class="hint">{{ valuesOf(offer) }}</span>
            </button>
            <IconButton
              v-if="title === own"
              :icon="Trash2"
              :label="`Remove ${offer.name}`"
              @click="remove(offer.name)"
            />
          </li>
        </ul>
      </section>
      <p v-if="groups.length === 0" class="hint">Nothing in the library matches. Enter your own values.</p>
    </div>
    <div class="row">
      <p class="hint grow">The library holds typical values. For a result that you will sign, use your own.</p>
      <button @click="startOwn">Enter my own values</button>
    </div>
  </ModalDialog>
</template>

<style scoped>
.list {
  height: min(420px, 52vh);
  overflow-y: auto;
}
.item.grow {
  flex: 1;
}
</style>
