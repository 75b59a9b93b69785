/** The shapes of text that a reader's fast path recognises. They are bits, so a set of them is a mask. */
export const UNRECOGNISED = 0;
export const TEXT = 1;
export const WHOLE = 2;
export const FRACTION = 4;
export const DATE = 8;
export const DATE_AND_TIME = 16;
