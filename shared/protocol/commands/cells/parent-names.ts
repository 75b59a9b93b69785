import { unlessItFails } from '../../../expression/operand';
import type { DataColumn } from '../../../model/data-column';
import type { DataRelation } from '../../../model/data-relation';
import { destinationOf } from '../../../model/schema/column-spelling';
import { labelColumns, labelText } from '../../../model/showing/labels';
import { namingRelation } from '../../../model/showing/parent-columns';
import { listed } from '../../../formats/losses';
import { pulse } from '../../../storage/pace';
import { HAS_CURRENT } from '../../../storage/row-state';
import { ConversionError, DataError } from '../../../values/errors';
import { textReader } from '../../../values/reading/typed-text';
import type { Typing } from '../../../values/reading/typing';
import { DECIMAL } from '../../../values/types/decimal';
import { displayText, isNumeric, type Present, type Value } from '../../../values/value-type';
import { counted, quoted } from '../../../values/wording';
import { addRowWith, type Cell } from './cell-writes';

/** Names that no parent has. The same command with `addsParents` would add them. */
export class UnknownNameError extends DataError {
  override readonly name: string = 'UnknownNameError';
}

/** A text that is a name, with its parent's row, or with null for a parent that is to be added. */
type Finding = [text: string, parent: number | null];

/** Does each column's search, so that one refusal has the unknown names of them all. */
export function forAllColumns<Item, T>(items: readonly Item[], search: (item: Item) => T): T[] {
  const messages: string[] = [];
  const found = items.flatMap((item) => {
    try {
      return [search(item)];
    } catch (error) {
      if (!(error instanceof UnknownNameError)) throw error;
      messages.push(error.message);
      return [];
    }
  });
  if (messages.length > 0) throw new UnknownNameError(messages.join(' '));
  return found;
}

/** The keys for those of some texts that are names of a foreign key's parents. A text that is a key is left alone. */
export function keysForNames(
  column: DataColumn,
  texts: () => Iterable<string | null>,
  addsParents: boolean,
  typing: Typing,
): Map<string | null, Value> {
  const relation = namingRelation(column);
  if (relation?.childColumns.length !== 1) return new Map();
  const rows = find(relation, texts(), addsParents, typing);
  const added = new Map<string, number>();
  const rowFor = (text: string): number => {
    const row = added.get(folded(text)) ?? addParent(relation, text, typing);
    added.set(folded(text), row);
    return row;
  };
  return new Map(rows.map(([text, row]) => [text, relation.parentColumns[0].store.vector.get(row ?? rowFor(text))]));
}

function find(relation: DataRelation, texts: Iterable<string | null>, addsParents: boolean, typing: Typing): Finding[] {
  const { parentTable, childTable, link } = relation;
  const [key] = relation.childColumns;
  const labels = labelColumns(parentTable);
  const read = textReader(
    destinationOf(key, () => []),
    typing,
  );
  const isEnforced = relation.childKeyConstraint !== null && childTable.workspace.enforceConstraints;
  let byName: Map<string, number[]> | undefined;
  const rows: Finding[] = [];
  for (const text of new Set(texts)) {
    pulse();
    if (!text?.trim()) continue;
    const value = unlessItFails(() => read(text));
    if (value !== undefined && link.parent.rowsWith(link.child.read(() => value)).length > 0) continue;
    const named = (byName ??= rowsByName(relation)).get(folded(text)) ?? [];
    // A number that is no key is a wrong key, even where some name is that number.
    if (value !== undefined && key.dataType !== 'String') continue;
    const exact = named.length > 1 ? named.filter((row) => labelText(labels, row) === text.trim()) : named;
    if (named.length > 1 && exact.length !== 1) throw ambiguity(relation, text, named);
    // Within one table, the parent may be among the rows that are being written.
    const mayBeKey = value !== undefined && (!isEnforced || parentTable === childTable) && !addsParents;
    if (exact.length === 1 || !mayBeKey) rows.push([text, exact.at(0) ?? null]);
  }
  const missing = rows.filter(([, row]) => row === null).map(([text]) => [folded(text), quoted(text.trim())] as const);
  const unknown = [...new Map(missing).values()];
  if (unknown.length > 0 && !addsParents)
    throw new UnknownNameError(
      `No row of ${parentTable.name} has the ${unknown.length > 1 ? 'keys or names' : 'key or name'} ${listed(unknown)}.`,
    );
  return rows;
}

/** By its name alone, and as a cell shows it, after its key. */
function rowsByName({ parentTable, parentColumns: [key] }: DataRelation): Map<string, number[]> {
  const labels = labelColumns(parentTable);
  const found = new Map<string, number[]>();
  for (const row of parentTable.store.rowsIn(HAS_CURRENT)) {
    pulse();
    const name = labelText(labels, row);
    const value = key.store.vector.get(row);
    if (name === null || value === null) continue;
    for (const text of [name, `${displayText(key.valueType, value)} ${name}`].map(folded))
      if (!found.get(text)?.push(row)) found.set(text, [row]);
  }
  return found;
}

function folded(text: string): string {
  return text.trim().replace(/\s+/g, ' ').normalize().toLowerCase();
}

function ambiguity({ parentTable, parentColumns: [key] }: DataRelation, text: string, rows: number[]): ConversionError {
  const keys = rows.map((row) => displayText(key.valueType, key.store.vector.get(row) as Present));
  return new ConversionError(
    `${counted(rows.length, 'row')} of ${parentTable.name} are called ${quoted(text.trim())}. Type the name in a cell to choose among them, or give the key of one: ${listed(keys)}.`,
  );
}

/** Where several columns name a parent, each word from the end goes into one, and the first has the rest. */
function addParent({ parentTable, parentColumns: [key] }: DataRelation, text: string, typing: Typing): number {
  const labels = labelColumns(parentTable);
  const words = text.trim().split(/\s+/);
  const first = words.splice(0, Math.max(1, words.length - labels.length + 1)).join(' ');
  const cells = labels.map((column, at): Cell => [
    column,
    textReader(
      destinationOf(column, () => []),
      typing,
    )([first, ...words].at(at) ?? null),
  ]);
  return addRowWith(parentTable, [...cells, ...(key.autoIncrement ? [] : [[key, newKey(key, text.trim())] as const])])
    .id;
}

function newKey(key: DataColumn, name: string): Value {
  const { valueType, store, table } = key;
  if (key.dataType === 'String') return name;
  if (!isNumeric(valueType))
    throw new DataError(`Add ${quoted(name)} in ${table.name} itself, since its ${key.name} cannot be made up.`);
  let most = DECIMAL.parse('0');
  // Deleted rows count too, since rejecting that brings their keys back.
  for (let row = 0; row < table.store.idCount; row++) {
    const value = store.vector.isNull(row) ? most : DECIMAL.convert(store.vector.get(row) as Present, valueType);
    if (value.compare(most) > 0) most = value;
  }
  return valueType.convert(most.add(DECIMAL.parse('1')), DECIMAL);
}
