import type { XmlExtras } from './extras';
import type { XmlStyle } from './read/xml-file';

/**
 * How XML is written: `schema` is data with its schema inline, `data` is data alone, and `diffgram` has pending changes
 * and errors too.
 */
export const XML_MODES = ['schema', 'data', 'diffgram'] as const;
/** What `writeXml` writes: `schema` for data with its schema, `data` for data alone, or `diffgram` with changes too. */
export type XmlMode = (typeof XML_MODES)[number];

/** The entry for comments in the lists of what a save cannot keep. Stored forms hold it, so it must not change. */
export const COMMENTS = 'comments';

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
  /** The document that held the data set as a string. */
  readonly embeddedIn?: Wrapper & { readonly style: XmlStyle };
  /** Without a wrapper: the comments, processing instructions and DOCTYPE around the root element. */
  readonly margins?: Wrapper;
  /** With neither a wrapper nor margins: whether a line end follows the root element. */
  readonly endsWithNewline?: boolean;
  /** The namespaces that the root element declares, by prefix. A value such as `q:Dog` may rely on one. */
  readonly rootPrefixes?: readonly (readonly [prefix: string, uri: string])[];
  readonly nestedPlaces?: readonly NestedPlace[];
  readonly extras?: XmlExtras;
  readonly writtenSchema?: WrittenSchema;
  /** How many values the schema had no place for, apart from the extras. A save cannot keep them. */
  readonly unplaced?: number;
  /** What else a save cannot keep, such as `order of elements of different names`. */
  readonly unkept?: readonly string[];
}

/** The rows of a nested table stand before a cell of their parent. All three are given by name. */
export interface NestedPlace {
  readonly parent: string;
  readonly child: string;
  readonly before: string;
}

/** The schema inside a file, which a save gives back as it was for as long as the design is unchanged. */
export interface WrittenSchema {
  /** The schema's text. Missing if it needs another file. */
  readonly text?: string;
  /** What Rowhouse would have written in its place. */
  readonly generated: string;
  /** What the schema has that a generated one would not, such as `COMMENTS`. */
  readonly unkept: readonly string[];
}

export interface Wrapper {
  readonly before: string;
  readonly after: string;
}
