import { FORMAT_PROPERTY } from '../../values/reading/typing';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { decodeSetting, encodeSetting, type SettingOwner, writeSetting } from './setting';

export const LABEL_PROPERTY = 'Rowhouse_Label';
export const COLOURS_PROPERTY = 'Rowhouse_Colours';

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

const NO_COLOURING: Colouring = { rules: [], shading: 'none' };

/** @param format A spreadsheet's number format, or empty text for none. */
export function storeFormat(column: DataColumn, format: string): void {
  writeSetting(column, FORMAT_PROPERTY, format);
}

/** Chooses the columns whose values name a table's rows. */
export function storeLabels(table: DataTable, labels: readonly DataColumn[]): void {
  for (const column of table.columns) {
    // Where no column has the property, the labels are guessed. So the first column records a choice of none.
    const recordsNone = labels.length === 0 && column.ordinal === 0;
    const otherwise = recordsNone ? 'false' : '';
    writeSetting(column, LABEL_PROPERTY, labels.includes(column) ? 'true' : otherwise);
  }
}

export function storeColouring(column: DataColumn, { rules, shading }: Colouring): void {
  const isEmpty = rules.length === 0 && shading === 'none';
  writeSetting(column, COLOURS_PROPERTY, isEmpty ? '' : encodeSetting({ rules, shading }));
}

/** Rules and shadings that make no sense are passed over. */
export function colouringOf({ extendedProperties }: SettingOwner): Colouring {
  const stored = decodeSetting(extendedProperties.get(COLOURS_PROPERTY));
  if (!Array.isArray(stored?.rules)) return NO_COLOURING;
  return {
    rules: (stored.rules as (ColourRule | null)[])
      .filter((rule): rule is ColourRule => typeof rule?.when === 'string' && COLOURS.includes(rule.colour))
      .map(({ when, colour, isWholeRow }) => ({ when, colour, isWholeRow: isWholeRow === true })),
    shading: SHADINGS.find((shading) => shading === stored.shading) ?? 'none',
  };
}
