import type { Pin } from '../stores/pins';
import { backdrop, write, type Point } from './canvas';

const pinColour = '#7ee0c3';
const longestText = 32;

/** `placeOf` gives nothing for a pin that the view does not show. */
export function drawPins(
  context: CanvasRenderingContext2D,
  pins: Pin[],
  placeOf: (pin: Pin) => Point | undefined,
): void {
  for (const pin of pins) {
    const [point, letters] = [placeOf(pin), Array.from(pin.text)];
    if (!point) continue;
    context.beginPath();
    context.arc(...point, 4, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: pinColour, strokeStyle: backdrop, lineWidth: 3 }).stroke();
    context.fill();
    const text = letters.length > longestText ? `${letters.slice(0, longestText).join('')}…` : pin.text;
    write(context, `${pin.number} ${text}`, [point[0] + 8, point[1] - 8], 'left', pinColour);
  }
}
