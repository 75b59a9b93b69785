import type { XmlStyle } from './read/xml-file';

/** `schema` is data with its schema inline, `data` is data alone, and `diffgram` has pending changes and errors too. */
export const XML_MODES = ['schema', 'data', 'diffgram'] as const;
export type XmlMode = (typeof XML_MODES)[number];

/** Everything about how a file held its data set, so that a save can hold it the same way. */
export interface XmlForm {
  /** `none` is a schema by itself. */
  readonly rows: 'plain' | 'diffgram' | 'none';
  readonly schema: 'inline' | 'separate' | 'inferred';
  readonly style: XmlStyle;
  /** The root element was itself the one row of a table. */
  readonly rootIsRow?: boolean;
  /** Attributes of the root element that are not data, such as xsi:schemaLocation, as markup. */
  readonly rootAttributes?: string;
  /** The text around the data set, such as a SOAP envelope. */
  readonly wrapper?: Wrapper;
  /** The data set was a string inside this. */
  readonly embeddedIn?: Wrapper & { readonly style: XmlStyle };
  /** How many values the schema had no place for. A save cannot keep them. */
  readonly unplaced?: number;
  /** What else the file had that a data set does not, such as `comments`. */
  readonly unkept?: readonly string[];
}

export interface Wrapper {
  readonly before: string;
  readonly after: string;
}
