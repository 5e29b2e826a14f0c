import { download } from '../api';
import { backdrop, blobOf, freshContext, write } from './canvas';
import { drawKey, keyHeight, shownKey } from './colour-key';

/** The views as they stand, with their titles and the key to their colours, as a PNG. */
export async function pictureOfViews(): Promise<Blob> {
  const views = document.getElementById('views');
  const box = views?.getBoundingClientRect();
  if (!views || !box?.width) throw new Error('There is no view to save. Go to a step that shows the scan.');
  const picture = document.createElement('canvas');
  const context = freshContext(picture, box.width, box.height + keyHeight);
  Object.assign(context, { fillStyle: backdrop }).fillRect(0, 0, box.width, box.height + keyHeight);
  for (const section of views.querySelectorAll('section')) {
    const { left, top, width } = section.getBoundingClientRect();
    if (width === 0) continue;
    for (const canvas of section.querySelectorAll('canvas')) {
      const place = canvas.getBoundingClientRect();
      context.drawImage(canvas, place.left - box.left, place.top - box.top, place.width, place.height);
    }
    const title = [...section.querySelectorAll('.head > :is(strong, span)')]
      .map((part) => part.textContent)
      .join('   ');
    write(context, title, [left - box.left + 10, top - box.top + 16], 'left');
  }
  drawKey(context, shownKey(), box.width, box.height);
  return blobOf(picture);
}

export async function savePicture(name: string): Promise<void> {
  download(await pictureOfViews(), `${name}.png`);
}
