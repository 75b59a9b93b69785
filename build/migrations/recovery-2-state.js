// Describes a data set of commit 4ca4352 as the designs and effects of recovery log 3. See `recovery-2-entry.js`.

import { LOST } from '../../shared/model/rows/lost-originals';
import { DETACHED } from '../../shared/storage/row-state';
import { typedOf } from '../../shared/values/types/object';

const ROWS_PER_EFFECT = 4096;

const ids = new WeakMap();
let idCount = 0;

function idOf(item) {
  if (!ids.has(item)) ids.set(item, ++idCount);
  return ids.get(item);
}

export function designOf(set) {
  const { name, namespace, caseSensitive, enforceConstraints } = set;
  return {
    set: { name, namespace, caseSensitive, enforceConstraints, ...annotated(set) },
    tables: set.tables.items.map((table) => ({
      table: { id: idOf(table), name: table.name, caseSensitive: table.settings.caseSensitive, ...annotated(table) },
      columns: table.columns.items.map(columnDesign),
      constraints: table.constraints.items.map(constraintDesign),
    })),
    relations: set.relations.items.map((relation) => ({
      name: relation.name,
      parent: keyDesign(relation.parentColumns),
      child: keyDesign(relation.childColumns),
      nested: relation.nested,
      ...annotated(relation),
    })),
  };
}

function columnDesign(column) {
  const { name, type, defaultValue, ...settings } = column.settings;
  const copied = ['allowNull', 'readOnly', 'maxLength', 'autoIncrement', 'caption', 'mapping', 'expression'];
  return {
    id: idOf(column),
    name,
    type: type.name,
    ...Object.fromEntries(copied.map((key) => [key, settings[key]])),
    defaultValue: defaultValue === null ? null : textOf(defaultValue, type),
    seed: String(column.counter.seed),
    step: String(column.counter.step),
    ...annotated(column),
  };
}

function constraintDesign(constraint) {
  const { name, columns, relatedColumns, deleteRule, updateRule, acceptRejectRule } = constraint;
  const own = relatedColumns
    ? { parent: keyDesign(relatedColumns), child: keyDesign(columns), deleteRule, updateRule, acceptRejectRule }
    : { key: keyDesign(columns), isPrimary: constraint.isPrimaryKey };
  return { name, ...own, ...annotated(constraint) };
}

function keyDesign(columns) {
  return { table: idOf(columns[0].table), columns: columns.map(idOf) };
}

function annotated(item) {
  return { properties: [...item.extendedProperties], annotations: item.annotations };
}

/** Returns a function that describes the rows which may have changed since it was last called. */
export function watchRows(set) {
  let seen = new Map();
  return () => {
    const before = seen;
    seen = new Map(set.tables.items.map((table) => [table, marksOf(table, before.get(table))]));
    return set.tables.items.map((table) => {
      const old = before.get(table);
      const now = seen.get(table);
      const changes = old?.columns === now.columns ? table.store.changes.since(old.revision) : null;
      const touched = changes && Int32Array.from(changes).sort();
      const mayHaveMoved = now.hasMovedRows && (!touched || old.idCount !== now.idCount);
      const { order } = table.store.slots;
      return {
        table: idOf(table),
        touched,
        effects: effectsOf(table, touched ?? Int32Array.from({ length: now.idCount }, (_, row) => row)),
        order: mayHaveMoved ? Int32Array.from({ length: now.idCount }, (_, rank) => order.idAt(rank)) : undefined,
      };
    });
  };
}

function marksOf(table, earlier) {
  const { changes, idCount, slots } = table.store;
  return {
    revision: changes.revision,
    idCount,
    columns: storedColumns(table)
      .map((column) => `${idOf(column)} ${column.dataType}`)
      .join(),
    hasMovedRows: earlier?.hasMovedRows || !slots.order.isById,
  };
}

function storedColumns(table) {
  return table.columns.items.filter(({ isComputed }) => !isComputed);
}

function* effectsOf(table, candidates) {
  const { store, errors } = table;
  const present = candidates.filter((row) => store.stateOf(row) !== DETACHED);
  for (let start = 0; start < present.length; start += ROWS_PER_EFFECT) {
    const rows = present.slice(start, start + ROWS_PER_EFFECT);
    yield {
      kind: 'rowsAdded',
      table: idOf(table),
      rows,
      states: Uint8Array.from(rows, (row) => store.stateOf(row)),
      columns: storedColumns(table).map((column) => ({
        column: idOf(column),
        type: column.dataType,
        cells: cellsOf(column, rows),
      })),
    };
  }
  const marked = present.filter((row) => errors.has(row));
  const errorsAt = (row) =>
    [...errors.get(row)]
      .filter(([column]) => column === null || table.columns.contains(column))
      .map(([column, text]) => [column && idOf(column), text]);
  yield { kind: 'rowErrorsUpdated', table: idOf(table), rows: marked, before: [], after: Array.from(marked, errorsAt) };
  for (const column of table.columns.items) {
    const next = String(column.counter.next);
    yield { kind: 'counterMoved', table: idOf(table), column: idOf(column), before: next, after: next };
  }
}

function cellsOf({ store: { vector, originals }, valueType }, rows) {
  const positionsIn = (map) => [...rows.keys()].filter((position) => map?.has(rows[position]));
  const lost = LOST.get(originals);
  const changed = positionsIn(originals);
  const originalValues = changed.map((position) => originals.get(rows[position]));
  return {
    ...packed(
      Array.from(rows, (row) => vector.get(row)),
      valueType,
    ),
    originals: { ...packed(originalValues, valueType), positions: Int32Array.from(changed) },
    lostOriginals: positionsIn(lost).map((position) => [position, lost.get(rows[position])]),
  };
}

function packed(values, type) {
  const texts = [];
  const codes = Int32Array.from(values, (value) => (value === null ? 0 : texts.push(textOf(value, type))));
  return { codes, texts };
}

function textOf(value, type) {
  const text = type.format(value);
  return type.name === 'Object' ? `${typedOf(value).type.name} ${text}` : text;
}
