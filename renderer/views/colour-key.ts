// The key to the views' colours, drawn into pictures.
import { keyOf, wordsOf } from '../../app/common/colour-key';
import { hexOf } from '../../app/common/colours';
import { sum } from '../../app/common/geometry';
import { useFieldView } from '../stores/field';
import { useView } from '../stores/view';
import { write } from './canvas';

export type ColourKey =
  { entries: { name: string; colour: string }[] } | { colours: string[]; title: string; ends: string[] };

export const keyHeight = 50;

export function shownKey(): ColourKey {
  const [view, { scale, colours, ends }] = [useView(), useFieldView()];
  if (view.overlay !== 'field' || !scale || !colours) return { entries: view.overlay === 'phases' ? view.phases : [] };
  const entries = keyOf(scale);
  return entries ? { entries } : { colours: colours.map(hexOf), title: wordsOf(scale).title, ends };
}

/** In the middle of a strip of this width. */
export function drawKey(context: CanvasRenderingContext2D, key: ColourKey, width: number, top: number): void {
  if ('entries' in key) {
    const entries = key.entries.slice(0, 6);
    const widths = entries.map(({ name }) => context.measureText(name).width + 32);
    let left = Math.max(4, (width - sum(widths)) / 2);
    entries.forEach(({ name, colour }, position) => {
      Object.assign(context, { fillStyle: colour }).fillRect(left, top + 19, 12, 12);
      write(context, name, [left + 18, top + 25], 'left');
      left += widths[position];
    });
    return;
  }
  const length = Math.min(400, width - 40);
  const left = (width - length) / 2;
  key.colours.forEach((fillStyle, band, { length: bands }) =>
    Object.assign(context, { fillStyle }).fillRect(left + (length * band) / bands, top + 17, length / bands + 1, 10),
  );
  write(context, key.title, [width / 2, top + 7]);
  write(context, key.ends[0], [left, top + 38], 'left');
  write(context, key.ends[1], [left + length, top + 38], 'right');
}
