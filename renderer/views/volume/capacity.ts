import type { Capacity } from './scene-request';

/** WebGL tells neither a card's memory nor its speed, so they are judged by its name. */
export function capacityOf(context: WebGL2RenderingContext): Capacity {
  const names = context.getExtension('WEBGL_debug_renderer_info');
  const name = String(context.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER));
  const side = Math.min(1024, Number(context.getParameter(context.MAX_3D_TEXTURE_SIZE)) - 2);
  if (/swiftshader|llvmpipe|software|basic render/i.test(name))
    return { cells: 130 ** 3, quads: 300_000, side, software: true };
  const isStrong = /nvidia|geforce|quadro|radeon.* (rx|pro)|apple m\d+ (pro|max|ultra)/i.test(name);
  return { cells: (isStrong ? 420 : 280) ** 3, quads: isStrong ? 4_000_000 : 1_500_000, side, software: false };
}
