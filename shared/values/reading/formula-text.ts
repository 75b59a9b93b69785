import { STRING } from '../types/text';
import type { Spelling } from './spelling';

const FORMULA_TEXT = /^="((?:[^"]|"")*)"$/;

/** Whether the text is like `="00123"`, which programs write so that a spreadsheet keeps the zeros. */
export function isFormulaText(text: string): boolean {
  return text.startsWith('="') && FORMULA_TEXT.test(text);
}

export const AS_FORMULA_TEXT: Spelling = {
  type: STRING,
  notation: '="',
  read: (text) => (isFormulaText(text) ? text.slice(2, -1).replaceAll('""', '"') : text),
  write: (value) => `="${(value as string).replaceAll('"', '""')}"`,
};
