import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { errorsAt } from '../../../model/rows/row-errors';
import { ADDED, DELETED, HAS_CURRENT, MODIFIED, UNCHANGED } from '../../../storage/row-state';
import { Encoded } from '../../text/utf8-buffer';
import type { WriteProgress } from '../../write-progress';
import { attribute } from '../syntax/escape';
import { DIFFGRAM, encodeName, MSDATA } from '../syntax/names';
import type { XmlForm } from '../xml-form';
import { ExtraWriter } from './extra-writer';
import { nestedParents, qualified } from './layout';
import type { RowAttributeWriter } from './row-bytes';
import { RowMarkup } from './row-markup';
import { RowWriter } from './write-rows';
import { perSchema } from '../../../model/per-schema';

/**
 * The diffgr:diffgram element: current rows, then the earlier versions of changed ones, then errors.
 * @param isWrapped Then the default namespace around it is not known, and must be declared even if empty.
 */
export function* diffGram<T>(
  set: DataSet,
  indent: string,
  { schema, extras }: XmlForm,
  isWrapped: boolean,
  progress: WriteProgress,
  rows: (writer: RowWriter, namespace: string, indent: string) => Iterable<T>,
): Generator<string | T> {
  const inner = `${indent}  `;
  const isSchemaless = schema === 'inferred';
  const extraWriter = extras && new ExtraWriter(extras);
  const xmlns = (namespace: string): string => attribute('xmlns', namespace || isWrapped ? namespace : undefined);
  yield `<diffgr:diffgram xmlns:msdata="${MSDATA}" xmlns:diffgr="${DIFFGRAM}">`;

  const { name, start } = qualified(set, encodeName(set.name));
  if (extraWriter || set.tables.items.some(({ store }) => store.count(HAS_CURRENT) > 0)) {
    yield `${inner}${start}${xmlns(set.namespace)}${extraWriter?.root.attributes ?? ''}>`;
    yield* rows(
      new RowWriter(set, { version: 'Current', withHidden: true, isSchemaless }, progress, {
        extras: extraWriter,
        marks: CURRENT_ATTRIBUTES,
      }),
      set.namespace,
      `${inner}  `,
    );
    yield `${inner}</${name}>`;
  } else {
    yield `${inner}${start}${xmlns(set.namespace)} />`;
  }

  if (set.tables.items.some(({ store }) => store.count(MODIFIED | DELETED) > 0)) {
    yield `${inner}<diffgr:before>`;
    for (const table of set.tables) {
      const markup = new RowMarkup(table, { version: 'Original', withHidden: true, isSchemaless });
      for (const row of table.store.rowsIn(MODIFIED | DELETED)) {
        yield markup.element(row, earlierAttributes(table, row) + xmlns(markup.namespace), `${inner}  `);
      }
    }
    yield `${inner}</diffgr:before>`;
  }

  if (set.hasErrors) {
    yield `${inner}<diffgr:errors>`;
    for (const table of set.tables)
      for (const { id } of table.getErrors()) yield errorElement(table, id, xmlns, `${inner}  `);
    yield `${inner}</diffgr:errors>`;
  }
  yield `${indent}</diffgr:diffgram>`;
}

/** .NET's ids are the table's name and the row's number. It matches them within a table, so clashes do no harm. */
function idOf(table: DataTable, row: number): string {
  return `${table.name}${table.store.positionOf(row) + 1}`;
}

const idStart = perSchema((table: DataTable) => attribute('diffgr:id', table.name).slice(0, -1));

function positionAttributes(table: DataTable, row: number, between = ''): string {
  const position = table.store.positionOf(row);
  return `${idStart(table)}${position + 1}"${between} msdata:rowOrder="${position}"`;
}

function errorAttribute(table: DataTable, row: number): string {
  return table.errors.has(row) && errorsAt(table, row).size > 0 ? ' diffgr:hasErrors="true"' : '';
}

const CHANGES = new Map<number, string>([
  [ADDED, 'inserted'],
  [MODIFIED, 'modified'],
]);

function currentAttributes(table: DataTable, row: number): string {
  const state = table.store.stateOf(row);
  return (
    positionAttributes(table, row) + attribute('diffgr:hasChanges', CHANGES.get(state)) + errorAttribute(table, row)
  );
}

const CURRENT_ATTRIBUTES: RowAttributeWriter = {
  textOf: currentAttributes,
  writerFor(table) {
    const id = new Encoded(idStart(table));
    const order = new Encoded('" msdata:rowOrder="');
    const end = new Encoded('"');
    return (out, row) => {
      if (table.store.stateOf(row) !== UNCHANGED || table.errors.has(row))
        return out.text(currentAttributes(table, row));
      const position = table.store.positionOf(row);
      out.encoded(id);
      out.numeral(position + 1, 0);
      out.encoded(order);
      out.numeral(position, 0);
      out.encoded(end);
    };
  },
};

function earlierAttributes(table: DataTable, row: number): string {
  if (table.store.stateOf(row) !== DELETED) return positionAttributes(table, row);
  const [parentId] = nestedParents(table).flatMap(({ link }) =>
    link.parentsOf(row, 'Original').map((parent) => idOf(link.parent.table, parent)),
  );
  return positionAttributes(table, row, attribute('diffgr:parentId', parentId)) + errorAttribute(table, row);
}

function errorElement(table: DataTable, row: number, xmlns: (namespace: string) => string, indent: string): string {
  const name = encodeName(table.name);
  const { namespace } = table;
  const errors = errorsAt(table, row);
  const start = `${indent}<${name}${attribute('diffgr:id', idOf(table, row))}${attribute('diffgr:Error', errors.get(null))}${xmlns(namespace)}`;
  const cells = [...errors].flatMap(([column, text]) => {
    if (!column) return [];
    const declaration = attribute('xmlns', column.namespace === namespace ? undefined : column.namespace);
    return `${indent}  <${encodeName(column.name)}${attribute('diffgr:Error', text)}${declaration} />`;
  });
  return cells.length > 0 ? `${start}>${cells.join('')}${indent}</${name}>` : `${start} />`;
}
