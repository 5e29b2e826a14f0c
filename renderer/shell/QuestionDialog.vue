<script setup lang="ts">
import ModalDialog from '../forms/ModalDialog.vue';
import { useQuestions } from '../stores/questions';
import FilePicker from './FilePicker.vue';

const questions = useQuestions();
</script>

<template>
  <ModalDialog v-if="questions.open?.choice" :title="questions.open.title" @close="questions.open?.settle()">
    <p>{{ questions.open.choice.text }}</p>
    <div class="row">
      <span class="grow" />
      <button v-for="answer in questions.open.choice.answers" :key="answer" @click="questions.open.settle(answer)">
        {{ answer }}
      </button>
      <button autofocus @click="questions.open.settle()">Cancel</button>
    </div>
  </ModalDialog>
  <FilePicker
    v-else-if="questions.open"
    purpose="pick"
    :title="questions.open.title"
    @pick="questions.open.settle($event[0])"
    @close="questions.open?.settle()"
  />
</template>
