// Drawing that the views and their saved pictures share. Lengths are CSS pixels.
export type Point = [x: number, y: number];

export const ink = '#dfe6ee';
export const backdrop = '#10151b';
export const highlight = '#ffd84d';

/** `density` is the canvas's pixels for each of those that are drawn in. */
export function lettered(canvas: HTMLCanvasElement, density: number): CanvasRenderingContext2D {
  // This keeps the canvas off the graphics card, which may be busy with the 3D view, or be emulated.
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.setTransform(density, 0, 0, density, 0, 0);
  context.font = '12px "Inter Variable", "Noto Sans SC", "Noto Sans KR", sans-serif';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  return context;
}

/** A cleared context, as sharp as the screen. */
export function freshContext(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const context = lettered(canvas, devicePixelRatio);
  context.clearRect(0, 0, width + 1, height + 1);
  return context;
}

export async function blobOf(canvas: HTMLCanvasElement, type = 'image/png'): Promise<Blob> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, type, 0.95));
  if (!blob) throw new Error('The picture is too large to be saved. Make it smaller, and try again.');
  return blob;
}

export function strokeLines(
  context: CanvasRenderingContext2D,
  lines: [Point, Point][],
  colour: string,
  width = 1,
): void {
  context.beginPath();
  for (const [from, to] of lines) {
    context.moveTo(...from);
    context.lineTo(...to);
  }
  Object.assign(context, { strokeStyle: colour, lineWidth: width }).stroke();
}

/** With a dark rim, so that it reads on any picture. */
export function write(
  context: CanvasRenderingContext2D,
  text: string,
  [x, y]: Point,
  textAlign: CanvasTextAlign = 'center',
  colour = ink,
): void {
  Object.assign(context, { textAlign, strokeStyle: backdrop, lineWidth: 3, fillStyle: colour });
  text.split('\n').forEach((line, row) => {
    context.strokeText(line, x, y + 15 * row);
    context.fillText(line, x, y + 15 * row);
  });
}

export function pointOf({ offsetX, offsetY }: MouseEvent): Point {
  return [offsetX, offsetY];
}
