import { FORMAT_PROPERTY } from '../../values/reading/typing';
import type { DataColumn } from '../data-column';
import type { ExtendedProperties } from './extended-properties';

// How a column is shown. It lies in extended properties, so it goes wherever the schema goes.

export const COLOURS = ['red', 'orange', 'yellow', 'green', 'blue', 'purple', 'grey'] as const;
export type Colour = (typeof COLOURS)[number];

export const SHADINGS = ['none', 'bars', 'scale', 'redToGreen'] as const;
export type Shading = (typeof SHADINGS)[number];

export interface ColourRule {
  /** An expression. The first rule for which it is true gives the colour. */
  readonly when: string;
  readonly colour: Colour;
  readonly isWholeRow: boolean;
}

export interface Colouring {
  readonly rules: readonly ColourRule[];
  readonly shading: Shading;
}

/** What is left out stays as it is. */
export interface Look {
  /** A spreadsheet's number format, or empty text for none. */
  readonly format?: string;
  /** Whether it names its table's rows. Where no column of a table says, that is guessed. */
  readonly isLabel?: boolean;
  readonly colouring?: Colouring;
}

export const LABEL_PROPERTY = 'Rowhouse_Label';
export const COLOURS_PROPERTY = 'Rowhouse_Colours';
const COLOURS_VERSION = 1;

export const NO_COLOURING: Colouring = { rules: [], shading: 'none' };

/** A file may have anything there, and what makes no sense is passed over. */
export function colouringOf({ extendedProperties }: { extendedProperties: ExtendedProperties }): Colouring {
  const text = extendedProperties.get(COLOURS_PROPERTY);
  try {
    const { version, rules, shading } = JSON.parse(text ?? '{}') as Colouring & { version?: number };
    if (version !== COLOURS_VERSION) return NO_COLOURING;
    return {
      rules: rules
        .filter(({ when, colour }) => typeof when === 'string' && COLOURS.includes(colour))
        .map(({ when, colour, isWholeRow }) => ({ when, colour, isWholeRow: isWholeRow === true })),
      shading: SHADINGS.includes(shading) ? shading : 'none',
    };
  } catch {
    return NO_COLOURING;
  }
}

/** The column's extended properties as they would be with a look. */
export function propertiesWithLook(column: DataColumn, { format, isLabel, colouring }: Look): Map<string, string> {
  const properties = new Map(column.extendedProperties);
  const put = (name: string, text: string): unknown => (text ? properties.set(name, text) : properties.delete(name));
  if (format !== undefined) put(FORMAT_PROPERTY, format);
  if (isLabel !== undefined) put(LABEL_PROPERTY, String(isLabel));
  if (colouring) {
    const { rules, shading } = colouring;
    const isPlain = rules.length === 0 && shading === 'none';
    put(COLOURS_PROPERTY, isPlain ? '' : JSON.stringify({ version: COLOURS_VERSION, rules, shading }));
  }
  return properties;
}
