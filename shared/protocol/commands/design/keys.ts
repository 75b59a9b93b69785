import * as z from 'zod';
import { freeName } from '../../../formats/nesting-keys';
import type { DataRelation } from '../../../model/data-relation';
import type { DataSet } from '../../../model/data-set';
import { ACCEPT_REJECT_RULES, RULES } from '../../../model/arguments/options';
import { namesOf } from '../../../model/transfer/description';
import { sameItems } from '../../../storage/lists';
import { applySuggestions as apply } from '../../../operations/apply-suggestions';
import { defineCommand } from '../command';

const NAMES = z.array(z.string());

const RELATION_SETTINGS = z.object({
  name: z.string(),
  parentTable: z.string(),
  parentColumns: NAMES,
  childTable: z.string(),
  childColumns: NAMES,
  nested: z.boolean(),
  /** Whether a foreign key goes with it. The rules are that key's. */
  isEnforced: z.boolean(),
  deleteRule: z.enum(RULES),
  updateRule: z.enum(RULES),
  acceptRejectRule: z.enum(ACCEPT_REJECT_RULES),
});
export type RelationSettings = z.output<typeof RELATION_SETTINGS>;

export const SUGGESTIONS = z.object({
  keys: z.array(z.object({ table: z.string(), columns: NAMES.readonly() })).readonly(),
  relations: z
    .array(
      z.object({
        parentTable: z.string(),
        parentColumn: z.string(),
        childTable: z.string(),
        childColumn: z.string(),
        orphans: z.number(),
      }),
    )
    .readonly(),
  /** For all of the relations. */
  deleteRule: z.enum(RULES),
});
export type ConfirmedSuggestions = z.output<typeof SUGGESTIONS>;

/** Returns what could not be added. */
export function applyConfirmed(set: DataSet, suggestions: ConfirmedSuggestions): string[] {
  return apply(set, suggestions, suggestions.deleteRule);
}

export function relationSettingsOf(relation: DataRelation): RelationSettings {
  const key = relation.childKeyConstraint;
  return {
    name: relation.name,
    parentTable: relation.parentTable.name,
    parentColumns: namesOf(relation.parentColumns),
    childTable: relation.childTable.name,
    childColumns: namesOf(relation.childColumns),
    nested: relation.nested,
    isEnforced: key !== null,
    deleteRule: key?.deleteRule ?? 'None',
    updateRule: key?.updateRule ?? 'Cascade',
    acceptRejectRule: key?.acceptRejectRule ?? 'None',
  };
}

/** Adds a relation, or with `relation` changes one. */
/** A child column is added if it is missing, and converted if it has another type than its parent. */
export const saveRelation = defineCommand({
  input: z.object({
    relation: z.string().optional(),
    settings: RELATION_SETTINGS,
  }),
  label: ({ relation }) => (relation === undefined ? 'Add Relation' : 'Change Relation'),
  run(set, { relation: existing, settings }) {
    const parents = settings.parentColumns.map((name) => set.tables.get(settings.parentTable).columns.get(name));
    const { columns } = set.tables.get(settings.childTable);
    const children = settings.childColumns.map((name, at) => {
      const column = columns.tryGet(name) ?? columns.add(name);
      column.dataType = parents[at].dataType;
      return column;
    });
    let relation = existing === undefined ? undefined : set.relations.get(existing);
    if (relation && !(sameItems(relation.parentColumns, parents) && sameItems(relation.childColumns, children))) {
      remove(set, relation);
      relation = undefined;
    }
    const name =
      settings.name.trim() ||
      relation?.name ||
      freeName(`${settings.parentTable}_${settings.childTable}`.replace(/\s+/g, '_'), set.relations.items);
    relation ??= set.relations.add(name, parents, children, false);
    Object.assign(relation, { name, nested: settings.nested });

    const { constraints } = relation.childTable;
    const key = relation.childKeyConstraint;
    const { deleteRule, updateRule, acceptRejectRule } = settings;
    if (key && !settings.isEnforced) constraints.remove(key);
    else if (key) Object.assign(key, { deleteRule, updateRule, acceptRejectRule });
    else if (settings.isEnforced)
      constraints.addForeignKey(parents, children, {
        name: freeName(name, constraints.items),
        deleteRule,
        updateRule,
        acceptRejectRule,
      });
  },
});

export const deleteRelation = defineCommand({
  input: z.object({ relation: z.string() }),
  label: () => 'Delete Relation',
  run: (set, { relation }) => remove(set, set.relations.get(relation)),
});

/** The relation's foreign key goes too, since the window shows the two as one thing. */
function remove(set: DataSet, relation: DataRelation): void {
  const key = relation.childKeyConstraint;
  set.relations.remove(relation);
  if (key) key.table.constraints.remove(key);
}

export const addKey = defineCommand({
  input: z.object({ table: z.string(), columns: NAMES, isPrimary: z.boolean() }),
  label: ({ isPrimary }) => (isPrimary ? 'Set Primary Key' : 'Add Unique Key'),
  run(set, { table: name, columns, isPrimary }) {
    const table = set.tables.get(name);
    if (isPrimary) table.primaryKey = columns;
    else table.constraints.addUnique(columns);
  },
});

export const deleteKey = defineCommand({
  input: z.object({ table: z.string(), key: z.string() }),
  label: () => 'Delete Key',
  run: (set, { table, key }) => set.tables.get(table).constraints.remove(key),
});

export const applySuggestions = defineCommand({
  input: SUGGESTIONS,
  label: () => 'Add Keys and Relations',
  run: (set, suggestions) => ({ warnings: applyConfirmed(set, suggestions) }),
});
