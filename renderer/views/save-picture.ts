import { colourTable, cornerColours, hexOf } from '../../app/common/colours';
import { formatNumber } from '../../app/common/format';
import { download } from '../api';
import { useFieldView } from '../stores/field';
import { useView } from '../stores/view';
import { backdrop, freshContext, write } from './canvas';

const keyHeight = 50;

function drawKey(context: CanvasRenderingContext2D, middle: number, top: number): void {
  const [view, field] = [useView(), useFieldView()];
  const corners = field.scale?.corners?.map((name, corner) => ({ name, colour: cornerColours[corner] }));
  if (view.overlay === 'field' && field.scale && !corners) {
    const { label, unit, range } = field.scale;
    colourTable(field.map, 100).forEach((colour, band) =>
      Object.assign(context, { fillStyle: hexOf(colour) }).fillRect(middle - 200 + 4 * band, top + 8, 5, 12),
    );
    write(context, formatNumber(range[0], 3), [middle - 200, top + 33], 'left');
    write(context, unit ? `${label} (${unit})` : label, [middle, top + 33]);
    write(context, formatNumber(range[1], 3), [middle + 200, top + 33], 'right');
  } else if (view.overlay !== 'none') {
    const entries = view.overlay === 'phases' ? view.phases : (corners ?? []);
    entries.slice(0, 6).forEach(({ name, colour }, position, { length }) => {
      const left = middle + 120 * (position - length / 2);
      Object.assign(context, { fillStyle: colour }).fillRect(left, top + 19, 12, 12);
      write(context, name, [left + 18, top + 25], 'left');
    });
  }
}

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
  drawKey(context, box.width / 2, box.height);
  const png = await new Promise<Blob | null>((resolve) => picture.toBlob(resolve));
  if (!png) throw new Error('The views could not be saved. Make the window smaller, and try again.');
  return png;
}

export async function savePicture(name: string): Promise<void> {
  download(await pictureOfViews(), `${name}.png`);
}
