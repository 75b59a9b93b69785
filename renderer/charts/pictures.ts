import { BYTES } from '../../shared/values/types/bytes';
import type { Canvas, Drawing } from './chart-theme';

/** A picture goes onto paper or into a document, so it is light whatever the theme. */
const PICTURE: Canvas = { width: 900, height: 480, isDark: false, isPicture: true };
const PIXELS_PER_POINT = 2;

/** In base 64. */
export async function svgPicture(drawing: Drawing, height = PICTURE.height): Promise<string> {
  const { svgOf } = await import('./echarts');
  return BYTES.format(new TextEncoder().encode(svgOf(drawing, { ...PICTURE, height })));
}

export function svgUrl(base64: string): string {
  return `data:image/svg+xml;base64,${base64}`;
}

/** In base 64. */
export async function pngPicture(drawing: Drawing): Promise<string> {
  const image = Object.assign(new Image(), { src: svgUrl(await svgPicture(drawing)) });
  await image.decode();
  const width = PICTURE.width * PIXELS_PER_POINT;
  const height = PICTURE.height * PIXELS_PER_POINT;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL('image/png').split(',')[1];
}
