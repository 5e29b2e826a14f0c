// Files and folders dropped anywhere on the page. The desktop opens them in place; a browser must copy them first.
import { useEventListener } from '@vueuse/core';
import { ref, type Ref } from 'vue';
import { desktop, get, request, withQuery } from '../api';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';

interface Dropped {
  name: string;
  file: File;
}

async function filesIn(entry: FileSystemEntry, folder = ''): Promise<Dropped[]> {
  const name = folder + entry.name;
  if (entry.isFile)
    return [
      {
        name,
        file: await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      },
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: Dropped[] = [];
  // A folder is read a hundred entries at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map((inner) => filesIn(inner, `${name}/`)))).flat());
  }
}

async function upload(transfer: DataTransfer, copying: Ref<string | undefined>): Promise<string> {
  // The transfer is emptied once the event has passed, so all of it is read before the first wait.
  const plain = [...transfer.files];
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (plain.length === 1 && /\.(ya?ml|json)$/i.test(plain[0].name)) {
    throw new Error(
      'A browser does not say where a dropped project lies, so its scan would not be found. Use "Open" for projects.',
    );
  }
  const files =
    entries.length > 0
      ? (await Promise.all(entries.map((entry) => filesIn(entry)))).flat()
      : plain.map((file) => ({ name: file.name, file }));
  if (files.length === 0) throw new Error(`The folder "${plain[0].name}" is empty. Drop the folder with the slices.`);
  const batch = new Date().toISOString().replace(/[T:]/g, '-').slice(0, -1);
  const top = plain.length > 1 ? `${batch}/${plain[0].name.replace(/[\W_\d]*\.\w+$/, '') || 'slices'}` : batch;
  for (const [done, { name, file }] of files.entries()) {
    copying.value = `Copying file ${done + 1} of ${files.length}`;
    await request(withQuery('/uploads', { name: `${top}/${name}` }), { method: 'PUT', body: file });
  }
  return (
    await get<{ path: string }>(withQuery('/uploads', { name: plain.length > 1 ? top : `${top}/${plain[0].name}` }))
  ).path;
}

export function useDrop(): { hovering: Ref<boolean>; copying: Ref<string | undefined> } {
  const [project, notices] = [useProject(), useNotices()];
  const [hovering, copying] = [ref(false), ref<string>()];

  async function open(transfer: DataTransfer): Promise<void> {
    const inPlace = desktop?.pathOf(transfer.files[0]);
    // Several files stand for their folder.
    const path = inPlace
      ? transfer.files.length > 1
        ? inPlace.replace(/[^\\/]+$/, '')
        : inPlace
      : await upload(transfer, copying);
    await project.command('/open', { path });
  }

  useEventListener(window, 'dragover', (event) => {
    event.preventDefault();
    hovering.value = event.dataTransfer?.types.includes('Files') ?? false;
  });
  useEventListener(window, 'dragleave', (event) => (hovering.value &&= event.relatedTarget !== null));
  useEventListener(window, 'drop', (event) => {
    event.preventDefault();
    hovering.value = false;
    if (!event.dataTransfer?.files.length) return;
    void open(event.dataTransfer)
      .catch(notices.complain)
      .finally(() => (copying.value = undefined));
  });
  return { hovering, copying };
}
