// Pictures of the 3D view at any size, and films of it.
import { promiseTimeout, until } from '@vueuse/core';
import { ref, type Ref } from 'vue';
import { download } from '../../api';
import { useFieldView } from '../../stores/field';
import { useNotices } from '../../stores/notices';
import { useProject } from '../../stores/project';
import { drawKey, keyHeight, type ColourKey } from '../colour-key';
import { backdrop, blobOf, lettered, write } from '../canvas';

export interface Source {
  /** The panes that stand side by side, each drawn with this many pixels, and turned by an angle in radians. */
  panes(
    width: number,
    height: number,
    turn: number,
  ): Iterable<{ picture: HTMLCanvasElement; caption: string; key: ColourKey }>;
  paneCount(): number;
  isCurrent(): boolean;
  /** Draws the view as it was. */
  restore(): void;
}

export interface Pictures {
  /** From 0 to 1, while a film is made. */
  progress: Ref<number | undefined>;
  savePicture: (width: number) => Promise<void>;
  saveFilm: (kind: 'turntable' | 'steps') => Promise<void>;
}

/** Lettering is laid out on a picture of this size, and scaled with it. */
const [layoutWidth, layoutHeight] = [960, 720];
const turntableFrames = 96;

/** Frames are drawn first and recorded afterwards, so that a slow graphics card gives an even film too. */
async function record(frames: Blob[], secondsEach: number): Promise<Blob> {
  const canvas = Object.assign(document.createElement('canvas'), { width: layoutWidth, height: layoutHeight });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm', videoBitsPerSecond: 8e6 });
  const recorded = new Promise<Blob>((resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)));
  recorder.start();
  // The last frame stands twice, since a film ends where its last frame begins.
  for (const frame of [...frames, ...frames.slice(-1)]) {
    const [picture] = await Promise.all([createImageBitmap(frame), promiseTimeout(1000 * secondsEach)]);
    context.drawImage(picture, 0, 0);
    picture.close();
  }
  await promiseTimeout(200);
  recorder.stop();
  return recorded;
}

export function usePictures(source: Source): Pictures {
  const [project, field, notices] = [useProject(), useFieldView(), useNotices()];
  const progress = ref<number>();

  function compose(width: number, turn = 0): HTMLCanvasElement {
    const [density, paneWidth, paneHeight] = [
      width / layoutWidth,
      layoutWidth / source.paneCount(),
      layoutHeight - keyHeight,
    ];
    const canvas = Object.assign(document.createElement('canvas'), {
      width,
      height: Math.round(layoutHeight * density),
    });
    const context = lettered(canvas, density);
    Object.assign(context, { fillStyle: backdrop }).fillRect(0, 0, layoutWidth, layoutHeight);
    for (const { picture, caption, key } of source.panes(paneWidth * density, paneHeight * density, turn)) {
      context.drawImage(picture, 0, 0, paneWidth, paneHeight);
      write(context, caption, [12, 16], 'left');
      drawKey(context, key, paneWidth, paneHeight);
      context.translate(paneWidth, 0);
    }
    return canvas;
  }

  async function frameOf(kind: 'turntable' | 'steps', frame: number): Promise<Blob> {
    if (kind === 'steps') field.chosenStep = frame;
    await until(() => source.isCurrent()).toBe(true, { timeout: 120_000, throwOnTimeout: true });
    // The stage takes a new scene after this turn.
    await promiseTimeout(0);
    return blobOf(compose(layoutWidth, kind === 'steps' ? 0 : (2 * Math.PI * frame) / turntableFrames), 'image/jpeg');
  }

  async function film(kind: 'turntable' | 'steps'): Promise<void> {
    const [name, frames] = [project.state?.name, [] as Blob[]];
    const count = kind === 'steps' ? (field.fields?.steps.length ?? 1) : turntableFrames;
    for (progress.value = 0; frames.length < count; progress.value = (0.9 * frames.length) / count)
      frames.push(await frameOf(kind, frames.length));
    download(await record(frames, kind === 'steps' ? Math.min(0.4, 8 / count) : 1 / 24), `${name} ${kind}.webm`);
  }

  async function attempt(act: () => Promise<void>): Promise<void> {
    await act().catch(notices.complain);
    progress.value = undefined;
    source.restore();
  }
  return {
    progress,
    savePicture: (width) =>
      attempt(async () => download(await blobOf(compose(width)), `${project.state?.name} 3D.png`)),
    saveFilm: (kind) => attempt(() => film(kind)),
  };
}
