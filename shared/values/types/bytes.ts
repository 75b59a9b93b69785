import { ConversionError } from '../errors';
import { cannotConvert, type ValueType } from '../value-type';
import { quoted } from '../wording';

/** Few enough bytes to pass as the arguments of one call. */
const BYTES_PER_CALL = 8192;

export const BYTES: ValueType<Uint8Array> = {
  name: 'Byte[]',
  family: 'other',
  parse(text) {
    let binary: string;
    try {
      binary = atob(text);
    } catch {
      throw new ConversionError(`${quoted(text)} is not Base64.`);
    }
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return bytes;
  },
  format: (value) => btoa(latin1Text(value)),
  dotNetText: () => 'System.Byte[]',
  convert(value, from) {
    if (from.name === 'Byte[]') return value as Uint8Array;
    throw cannotConvert(from, 'Byte[]');
  },
  compare(a, b) {
    const at = a.findIndex((byte, index) => byte !== b[index]);
    return Math.sign(at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at]);
  },
  key: latin1Text,
};

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BYTES_PER_CALL) {
    text += String.fromCharCode(...bytes.subarray(at, at + BYTES_PER_CALL));
  }
  return text;
}
