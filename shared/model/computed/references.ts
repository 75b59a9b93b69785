import { unlessItFails } from '../../expression/operand';
import { namingTexts } from '../schema/kept-summaries';
import type { DataTable } from '../data-table';
import { colouringOf, propertiesWithLook } from '../schema/column-look';
import { quoteName } from '../../expression/syntax/quoting';
import { sameItems } from '../../storage/lists';
import { DataError } from '../../values/errors';
import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import { RULE_PROPERTIES } from '../schema/column-rules';
import type { Workspace } from '../workspace';
import { bindExpression, resolve, type Target } from './binding';
import { assignExpression, describeFormula, type Formula } from './formulas';

/** Names the formulas of other columns that use a column or a relation. */
export function formulasUsing(used: DataColumn | DataRelation): string[] {
  return used.workspace.derivations.graph
    .readersOf('link' in used ? used.parentColumns : [used])
    .filter(
      (formula) =>
        formula.column !== used &&
        formula.targets.some(({ column, relations }) => column === used || relations.includes(used as DataRelation)),
    )
    .map(describeFormula);
}

/**
 * Makes a change to names, and rewrites each name in a formula that would no longer mean what it did.
 * @param near The columns whose names may be at stake, or the tables of such relations.
 */
export function renameInFormulas(
  workspace: Workspace,
  near: readonly (DataColumn | DataTable)[],
  change: () => void,
): void {
  workspace.atomically(() => {
    const formulas = [
      ...workspace.derivations.graph.readersOf(near).map((one) => ({
        ...one,
        table: one.column.table,
        keep: (source: string) => store(one, source),
      })),
      ...looseExpressionsOf(workspace).map((one) => ({
        ...one,
        targets: unlessItFails(() => bindExpression(one.table, one.source))?.targets ?? [],
      })),
    ];
    const spellings = new Map(
      formulas.flatMap(({ targets }) => targets.map((target) => [target, spelling(target)] as const)),
    );
    change();
    for (const formula of formulas) {
      const stale = formula.targets.filter(
        (target) => spelling(target) !== spellings.get(target) || !stillMeans(formula, target),
      );
      if (stale.length > 0) formula.keep(stale.reduceRight(respelled, formula.source));
    }
  });
}

/** Those of colour rules and summaries. They follow a rename, but unlike formulas they keep nothing from being removed. */
function looseExpressionsOf(workspace: Workspace): { table: DataTable; source: string; keep(source: string): void }[] {
  const [first] = workspace.tables();
  const set = first?.dataSet;
  const withProperties = [...workspace.notedColumns].filter(({ extendedProperties }) => extendedProperties.count > 0);
  const ofRules = workspace.columnsInOrder(withProperties).flatMap((column) =>
    colouringOf(column).rules.map(({ when }, at) => ({
      table: column.table,
      source: when,
      keep(source: string): void {
        const { rules, shading } = colouringOf(column);
        const colouring = { rules: rules.with(at, { ...rules[at], when: source }), shading };
        column.extendedProperties.load(propertiesWithLook(column, { colouring }));
      },
    })),
  );
  const ofSummaries = (set ? namingTexts(set).expressions : []).flatMap((text) => {
    const table = set?.tables.tryGet(text.table);
    return table ? { ...text, table } : [];
  });
  return [...ofRules, ...ofSummaries];
}

function spelling({ column, relations, reference }: Target): string {
  return JSON.stringify([column.name, reference.hops.map(({ relation }, at) => relation && relations[at].name)]);
}

function stillMeans({ table }: { table: DataTable }, target: Target): boolean {
  try {
    const now = resolve(table, target.reference);
    return now.column === target.column && sameItems(now.relations, target.relations);
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

function respelled(source: string, { reference, column, relations }: Target): string {
  const replace = (text: string, start: number, end: number, name: string): string =>
    text.slice(0, start) + name + text.slice(end);
  const result = replace(
    source,
    reference.column.start,
    reference.column.end,
    spacedName(source, reference.column, column.name),
  );
  return reference.hops.reduceRight((text, { reach, relation: name, dot }, at) => {
    const { name: own, childTable, parentTable } = relations[at];
    if (name) return replace(text, name.start, name.end, quoteName(own));
    const rivals = reach === 'parent' ? childTable.parentRelations : parentTable.childRelations;
    return rivals.length > 1 ? replace(text, dot, dot, `(${quoteName(own)})`) : text;
  }, result);
}

/** A name that had brackets keeps them, since it may touch a keyword, as in `NOT[Paid]`. */
function spacedName(source: string, { start }: { start: number }, name: string): string {
  const quotedName = quoteName(name);
  return '[`'.includes(source[start]) && quotedName === name ? `[${name}]` : quotedName;
}

function store({ kind, column }: Formula, source: string): void {
  if (kind === 'value') assignExpression(column, source);
  else column.extendedProperties.load(new Map(column.extendedProperties).set(RULE_PROPERTIES.check, source));
}
