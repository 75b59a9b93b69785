import * as z from 'zod';

export const CLIPBOARD_CONTENT = z.object({ text: z.string(), html: z.string().optional() });
export type ClipboardContent = z.output<typeof CLIPBOARD_CONTENT>;

/** A cell of the clipboard. `exact` is the invariant text of a spreadsheet's own number or date. */
export interface PastedCell {
  readonly text: string | null;
  readonly exact?: string;
}
