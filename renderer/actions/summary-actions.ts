import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { Summary } from '../../shared/pages/summaries/definition';
import { nameBeside } from '../../shared/values/names';
import { useActiveGrid } from '../grid/grid-model';
import type { ActionHandler } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { showPage } from '../state/navigation';
import { notify } from '../state/notices';
import { saveSummary } from '../state/summaries';
import { proposedSummary } from '../summary/field-choices';
import { SUMMARY_PAGE, currentSummary } from '../summary/page-kind';
import { askName } from '../ui/commands';
import { onDocument, onTable } from './handler-kinds';

const schema = (): SchemaInfo => useApp.getState().schema as SchemaInfo;
const shown = (): Summary | undefined => currentSummary(useApp.getState());

function onSummary(run: (summary: Summary) => unknown): ActionHandler {
  return onDocument(
    () => run(shown() as Summary),
    () => !!shown(),
  );
}

async function add(summary: Summary): Promise<void> {
  await saveSummary(summary.name, summary);
  showPage(SUMMARY_PAGE, summary.name);
}

export function addSummaryOf(table: TableInfo): Promise<void> {
  return add(proposedSummary(table, schema()));
}

export const SUMMARY_ACTIONS = {
  addSummary: onTable(addSummaryOf),
  renameSummary: onSummary((summary) =>
    askName({
      title: 'Rename the summary',
      initial: summary.name,
      submitLabel: 'Rename',
      apply: (name) => saveSummary(summary.name, { ...summary, name: name.trim() }).then(() => ({})),
    }),
  ),
  duplicateSummary: onSummary((summary) =>
    add({ ...summary, name: nameBeside(schema().summaries, `${summary.name} (copy)`) }),
  ),
  deleteSummary: onSummary(({ name }) =>
    saveSummary(name, undefined).then(() => notify(`Deleted ${name}. Undo brings it back.`)),
  ),
  print: onDocument(
    async () => (await import('../print/show-print')).showPrint(),
    () => !!shown() || !!useActiveGrid.getState().grid,
  ),
};
