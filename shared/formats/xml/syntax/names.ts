import { NAME_REST, NAME_START } from './name-characters';

export const XS = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const MSDATA = 'urn:schemas-microsoft-com:xml-msdata';
export const MSPROP = 'urn:schemas-microsoft-com:xml-msprop';
export const DIFFGRAM = 'urn:schemas-microsoft-com:xml-diffgram-v1';

const ESCAPE = /_[xX]([\da-fA-F]{4}|[\da-fA-F]{8})_/g;
const NEEDS_ESCAPE = new RegExp(`^[^${NAME_START}]|[^${NAME_REST}]|_(?=[xX](?:[\\da-fA-F]{4}|[\\da-fA-F]{8})_)`, 'gu');

/** `Order Details` becomes `Order_x0020_Details`. */
export function encodeName(name: string): string {
  return name.replace(NEEDS_ESCAPE, (character) => {
    const code = character.codePointAt(0) as number;
    return `_x${code
      .toString(16)
      .toUpperCase()
      .padStart(code > 0xffff ? 8 : 4, '0')}_`;
  });
}

export function decodeName(name: string): string {
  return name.replace(ESCAPE, (whole, digits: string) => {
    const code = parseInt(digits, 16);
    return code > 0x10ffff ? whole : String.fromCodePoint(code);
  });
}
