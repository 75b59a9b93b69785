import type { DataColumn } from '../data-column';
import type { DataRelation } from '../data-relation';
import type { DataTable } from '../data-table';
import { RULE_PROPERTIES } from '../schema/column-rules';
import { resolveSettings } from '../settings/setting-references';
import type { Workspace } from '../workspace';
import { assignExpression, describeFormula, type Formula } from './formulas';
import { resolveExpression } from './respelling';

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
 * Makes a change to names, and in the same step rewrites each name in a formula or a setting that would no longer mean what it did.
 * @param near The columns whose names may be at stake in formulas, or the tables of such relations.
 */
export function changeNames(workspace: Workspace, near: readonly (DataColumn | DataTable)[], change: () => void): void {
  workspace.atomically(() => {
    const formulas = workspace.derivations.graph.readersOf(near).map((formula) => ({
      formula,
      spell: resolveExpression(formula.column.table, formula.source, formula.targets),
    }));
    const rewriteSettings = resolveSettings(workspace);
    change();
    for (const { formula, spell } of formulas) {
      const source = spell();
      if (source !== formula.source) store(formula, source);
    }
    rewriteSettings();
  });
}

function store({ kind, column }: Formula, source: string): void {
  if (kind === 'value') assignExpression(column, source);
  else column.extendedProperties.load(new Map(column.extendedProperties).set(RULE_PROPERTIES.check, source));
}
