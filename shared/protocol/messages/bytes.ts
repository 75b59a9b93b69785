export interface ByteKind {
  readonly label: string;
  readonly extension: string;
  /** Set for pictures that a page can show. */
  readonly imageType?: string;
  /** Where the content starts. */
  readonly offset: number;
}

const SIGNATURES: readonly [bytes: string, kind: Omit<ByteKind, 'offset'>][] = [
  ['\x89PNG', { label: 'PNG picture', extension: 'png', imageType: 'image/png' }],
  ['\xff\xd8\xff', { label: 'JPEG picture', extension: 'jpg', imageType: 'image/jpeg' }],
  ['GIF8', { label: 'GIF picture', extension: 'gif', imageType: 'image/gif' }],
  ['BM', { label: 'Bitmap', extension: 'bmp', imageType: 'image/bmp' }],
  ['%PDF', { label: 'PDF', extension: 'pdf' }],
  ['PK\x03\x04', { label: 'Zip archive', extension: 'zip' }],
];

/** Access, and with it the classic Northwind, puts a header of this length before a picture. */
const OLE_HEADER = 78;

export function byteKind(bytes: Uint8Array): ByteKind | undefined {
  const offset = bytes[0] === 0x15 && bytes[1] === 0x1c ? OLE_HEADER : 0;
  const found = SIGNATURES.find(([signature]) =>
    [...signature].every((character, at) => bytes[offset + at] === character.charCodeAt(0)),
  );
  return found && { ...found[1], offset };
}

export function sizeText(length: number): string {
  if (length < 1024) return `${length} ${length === 1 ? 'byte' : 'bytes'}`;
  if (length < 2 ** 20) return `${Math.round(length / 1024)} KB`;
  return length < 2 ** 30 ? `${(length / 2 ** 20).toFixed(1)} MB` : `${(length / 2 ** 30).toFixed(1)} GB`;
}

export function describeBytes(bytes: Uint8Array): string {
  const size = sizeText(bytes.length);
  const kind = byteKind(bytes);
  return kind ? `${kind.label}, ${size}` : size;
}
