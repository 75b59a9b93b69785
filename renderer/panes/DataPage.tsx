import { Fragment, type ReactNode, useState } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import type { RelationSettings } from '../../shared/protocol/commands/design/keys';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import { useApp } from '../state/app-state';
import { DetailPane } from './DetailPane';
import { MasterPane } from './MasterPane';

interface Level {
  readonly relations: RelationSettings[];
  readonly relation: RelationSettings;
  readonly parentRow: number | undefined;
}

const LEAST_PANE_HEIGHT = 130;
/** So many detail panes are there before a row is selected, so that the page does not jump at the first clicks. */
const RESERVED_LEVELS = 2;
/** The top pane's height, in detail panes. */
const MASTER_SHARE = 1.4;

/** A table, and under it the children of its selected row, and theirs, to any depth. */
export function DataPage({ table, schema }: { table: TableInfo; schema: SchemaInfo }): ReactNode {
  const showsDetails = useApp((state) => state.showsDetails);
  const [activeRows, setActiveRows] = useState<readonly (number | undefined)[]>([]);
  const [tabs, setTabs] = useState<readonly string[]>([]);
  const reportAt =
    (depth: number) =>
    (id: number | undefined): void =>
      setActiveRows((rows) => (rows[depth] === id ? rows : Object.assign(rows.slice(0, depth), { [depth]: id })));
  const [reportMaster] = useState(() => reportAt(0));
  const chooseAt =
    (depth: number) =>
    (name: string): void => {
      setTabs(Object.assign(tabs.slice(0, depth), { [depth]: name }));
      reportAt(depth + 1)(undefined);
    };

  const levels: Level[] = [];
  for (let parent = table.name; showsDetails; parent = levels[levels.length - 1].relation.childTable) {
    const depth = levels.length;
    const relations = schema.relations.filter(({ parentTable }) => parentTable === parent);
    const hasGridAbove = depth === 0 || levels[depth - 1].parentRow !== undefined;
    const parentRow = hasGridAbove ? activeRows[depth] : undefined;
    if (relations.length === 0 || (parentRow === undefined && depth >= RESERVED_LEVELS)) break;
    const usual = relations.find(({ childTable }) => childTable !== parent) ?? relations[0];
    levels.push({ relations, relation: relations.find(({ name }) => name === tabs[depth]) ?? usual, parentRow });
  }

  const share = 100 / (levels.length + MASTER_SHARE);
  return (
    <div className="data-page">
      <Group orientation="vertical" style={{ minHeight: (levels.length + 1) * LEAST_PANE_HEIGHT, overflow: 'visible' }}>
        <Panel id="master" minSize={110} defaultSize={`${share * MASTER_SHARE}%`} style={{ overflow: 'visible' }}>
          <MasterPane table={table} schema={schema} onActiveRow={reportMaster} />
        </Panel>
        {levels.map((level, depth) => (
          <Fragment key={depth}>
            <Separator className="splitter" aria-label="Resize the panes" />
            <Panel id={`detail-${depth}`} minSize={36} defaultSize={`${share}%`} style={{ overflow: 'visible' }}>
              <DetailPane {...level} schema={schema} onRelation={chooseAt(depth)} onActiveRow={reportAt(depth + 1)} />
            </Panel>
          </Fragment>
        ))}
      </Group>
    </div>
  );
}
