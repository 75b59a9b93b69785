// Effects, and other plain data, as bytes. A record is a list of parts, with its count and their lengths in front as
// 32-bit numbers, all little-endian. The first part is JSON. In it, each typed array and each list of `texts` is replaced
// by `{ "part": 3, "as": "Int32Array" }`, which names a later part: the array's own bytes, or the list's JSON.

const ARRAYS = { Uint8Array, Int32Array, Float64Array };
const NUMBER_BYTES = 4;

interface PartReference {
  readonly part: number;
  readonly as: keyof typeof ARRAYS | 'json';
}

export function encodeRecord(record: unknown): Uint8Array {
  const encoder = new TextEncoder();
  const laterParts: Uint8Array[] = [];
  const refer = (bytes: Uint8Array, as: PartReference['as']): PartReference => ({ part: laterParts.push(bytes), as });
  const json = JSON.stringify(record, (key, value: unknown) => {
    // A long list is written several times as fast without this function being called for each item.
    if (key === 'texts' && Array.isArray(value)) return refer(encoder.encode(JSON.stringify(value)), 'json');
    if (!ArrayBuffer.isView(value)) return value;
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return refer(bytes, value.constructor.name as keyof typeof ARRAYS);
  });
  const parts = [encoder.encode(json), ...laterParts];
  const lengths = Uint32Array.from([parts.length, ...parts.map(({ length }) => length)]);
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, lengths.byteLength));
  let offset = 0;
  for (const part of [new Uint8Array(lengths.buffer), ...parts]) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** The bytes are trusted: whoever stores them keeps a checksum. */
export function decodeRecord(bytes: Uint8Array): unknown {
  const decoder = new TextDecoder();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = view.getUint32(0, true);
  let end = (count + 1) * NUMBER_BYTES;
  const parts = Array.from({ length: count }, (_, at) => {
    const start = end;
    end += view.getUint32((at + 1) * NUMBER_BYTES, true);
    return bytes.subarray(start, end);
  });
  return JSON.parse(decoder.decode(parts[0]), (_key, value: unknown) => {
    if (!isPartReference(value)) return value;
    const part = parts[value.part];
    // The copy begins at a multiple of the item's size, which a typed array needs.
    return value.as === 'json' ? JSON.parse(decoder.decode(part)) : new ARRAYS[value.as](new Uint8Array(part).buffer);
  });
}

function isPartReference(value: unknown): value is PartReference {
  return typeof value === 'object' && value !== null && typeof (value as PartReference).part === 'number';
}
