<script setup lang="ts">
import { commands } from '../../app/common/commands';
import ModalDialog from '../forms/ModalDialog.vue';
import TableBlock from '../results/TableBlock.vue';

const general = [
  ...Object.values(commands).map(({ title, keys }) => [title.replace('…', ''), keys]),
  ['Go to a step', 'Alt+1 to Alt+7'],
];
const views = [
  ['Next slice', 'Wheel, or Page Up and Page Down'],
  ['Move the crosshair; turn the 3D view', 'Drag, or the arrows'],
  ['Zoom', 'Ctrl+wheel (in 3D: wheel), or + and −'],
  ['Pan', 'Shift with a drag or the arrows'],
  ['Window and level', 'Drag with the right button'],
  ['Start or end a ruler at the crosshair', 'M'],
  ['Enlarge a view', 'Double click, or Enter'],
  ['Fit the views', '0'],
];
</script>

<template>
  <ModalDialog title="Keys and mouse">
    <TableBlock :table="{ kind: 'table', title: 'Anywhere (on a Mac, ⌘ for Ctrl)', rows: general }" wide />
    <TableBlock :table="{ kind: 'table', title: 'In a view', rows: views }" wide />
  </ModalDialog>
</template>
