export { quoteLikePattern, quoteName, quoteValue } from './expression/syntax/quoting';
export type { CsvColumnOptions, CsvReadOptions, CsvWriteOptions } from './formats/csv/options';
export { readCsv } from './formats/csv/read/read-csv';
export { writeCsv } from './formats/csv/write/write-csv';
export { type JsonLayout, type JsonReadOptions, type JsonWriteOptions, readJson, writeJson } from './formats/json/json';
export type { ReadResult } from './formats/reading';
export { joinBytes, type Source } from './formats/source';
export { readXlsx, type XlsxReadOptions } from './formats/sheets/read-workbook';
export { writeXlsx } from './formats/xlsx/write-xlsx';
export { readXml, type XmlReadOptions } from './formats/xml/read/read-xml';
export { readXmlInto, type XmlReadMode } from './formats/xml/read/read-into';
export { getXml, getXmlSchema, writeXml, writeXmlSchema } from './formats/xml/write/write-xml';
export type { XmlMode } from './formats/xml/xml-form';
export { DataColumn } from './model/data-column';
export { DataRelation } from './model/data-relation';
export { type ColumnRef, DataRow } from './model/data-row';
export { DataSet } from './model/data-set';
export { DataTable } from './model/data-table';
export { checkedAs, type SetShape } from './model/arguments/checked-as';
export {
  AcceptRejectRule,
  DataRowAction,
  DataRowState,
  DataRowVersion,
  DataViewRowState,
  LoadOption,
  MappingType,
  MissingSchemaAction,
  Rule,
} from './model/arguments/options';
export type {
  CollectionChangeEvent,
  ColumnChangeEvent,
  ColumnChangingEvent,
  MergeFailedEvent,
  RowChangeEvent,
  DataTableEvents,
} from './model/events';
export { History } from './model/history';
export { DataRowView } from './model/queries/data-row-view';
export { DataView } from './model/queries/data-view';
export type { ListChangedEvent } from './model/queries/list-changes';
export type { ViewRowStates } from './model/queries/select';
export type { RowValues } from './model/rows/row-values';
export type { ColumnOptions } from './model/collections/column-collection';
export type { CheckRule, ColumnRules } from './model/schema/column-rules';
export type { Columns, ForeignKeyOptions } from './model/collections/constraint-collection';
export { type Constraint, ForeignKeyConstraint, UniqueConstraint } from './model/schema/constraints';
export type { ChangeState, ChangeStates } from './model/transfer/copy';
export type { MergeOptions } from './model/transfer/merge';
export { type Violation, ViolationsError } from './model/violations';
export { DateTime, DateTimeOffset } from './values/time/date-time';
export { Decimal } from './values/decimal';
export {
  ArgumentError,
  ConstraintError,
  ConversionError,
  DataError,
  DeletedRowInaccessibleError,
  ExpressionError,
  FileFormatError,
  InRowChangingEventError,
  InvalidConstraintError,
  LimitError,
  NoNullAllowedError,
  ReadOnlyError,
  RowNotInTableError,
  RuleError,
  VersionNotFoundError,
} from './values/errors';
export { TimeSpan } from './values/time/time-span';
export { formatValue, parseValue } from './values/type-list';
export { type ObjectComparer, TypedValue } from './values/types/object';
export type { TypeName, Value } from './values/value-type';
export { append } from './tools/append/append';
export { applyDifferences } from './tools/compare/apply-differences';
export { deleteWhere, updateWhere } from './tools/change-where/change-where';
export { compare, type CompareOptions, type Comparison, type Difference } from './tools/compare/compare';
export { distinct, duplicates } from './tools/distinct/distinct';
export { addGroupTotals, fold, group } from './tools/group/group';
export { groupJoin, join, type JoinKeys, type JoinKind } from './tools/join/join';
export { fillByLookup, type FillOptions, lookup, type LookupMode, type LookupResult } from './tools/lookup/lookup';
export { mergeByKey, type MergeByKeyOptions, type MergeReport } from './tools/merge/merge-by-key';
export { addRunningTotal, type NumberingOptions, numberRows, type SequenceOptions } from './tools/number/number-rows';
export { type Profile, profile, type ProfileBar } from './operations/profile';
export { extract } from './tools/extract/extract';
export { moveToParent, type MoveToParentOptions } from './tools/parent/move-to-parent';
export { type NearDuplicateOptions, type NearDuplicates, nearDuplicates, unify } from './tools/unify/near-duplicates';
export type {
  ChartKind,
  Summary,
  SummaryField,
  SummaryOptions,
  SummaryPeriod,
  SummaryTotal,
  SummaryValue,
} from './pages/summaries/definition';
export { deleteSummary, keepSummary, summariesOf } from './pages/summaries/stored-summaries';
export { summarize } from './pages/summaries/summarize';
export type { DuplicateOptions } from './operations/parts/duplicate-sets';
export type { Rows } from './operations/parts/rows';
export type { MergeConflict, Side } from './protocol/messages/conflicts';
export { mergeThreeWays, type ThreeWayOptions, type ThreeWayReport } from './tools/merge/three-way/merge-three-ways';
export type { SqlDialect } from './formats/snippets/sql';
export { clean, type CleanOptions } from './tools/clean/clean-tool';
export { combineColumns } from './tools/combine/combine-tool';
export { rowsAsText, type RowsAsTextOptions, type TextFormat } from './tools/copy/copy-tool';
export { removeDuplicates } from './tools/dedupe/dedupe-tool';
export { search, type SearchOptions } from './tools/search/search-tool';
export { splitColumn, type SplitOptions } from './tools/split/split-tool';
export { unpivot, type UnpivotOptions } from './tools/unpivot/unpivot-tool';
