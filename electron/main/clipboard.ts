import * as electron from 'electron';
import type { ClipboardContent } from '../../shared/protocol/messages/clipboard';

/** The clipboard of older versions of Electron, which have no ClipboardItem. */
interface OlderClipboard {
  readHTML(): string;
  write(content: ClipboardContent): void;
  writeImage(image: Electron.NativeImage): void;
}

const older = 'readHTML' in electron.clipboard ? (electron.clipboard as unknown as OlderClipboard) : undefined;

export async function readClipboard(): Promise<ClipboardContent> {
  const text = await electron.clipboard.readText();
  if (older) return { text, html: older.readHTML() };
  const item = (await electron.clipboard.read()).find(({ types }) => types.includes('text/html'));
  const html = await item?.getType('text/html');
  return { text, html: await html?.text() };
}

export async function writeClipboard({ text, html }: ClipboardContent): Promise<void> {
  if (html === undefined) await electron.clipboard.writeText(text);
  else if (older) older.write({ text, html });
  else await electron.clipboard.write([new electron.ClipboardItem({ 'text/plain': text, 'text/html': html })]);
}

export async function copyPicture(png: Buffer): Promise<void> {
  if (older) return older.writeImage(electron.nativeImage.createFromBuffer(png));
  const picture = new Blob([new Uint8Array(png)], { type: 'image/png' });
  await electron.clipboard.write([new electron.ClipboardItem({ 'image/png': picture })]);
}
