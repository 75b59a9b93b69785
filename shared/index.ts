export { quoteLikePattern, quoteName, quoteValue } from './expression/quoting';
export type { CsvColumnOptions, CsvReadOptions, CsvWriteOptions } from './formats/csv/options';
export { readCsv } from './formats/csv/read-csv';
export { writeCsv } from './formats/csv/write-csv';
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
export { checkedAs, type SetShape } from './model/checked-as';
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
} from './model/enumerations';
export type {
  CollectionChangeEvent,
  ColumnChangeEvent,
  ColumnChangingEvent,
  MergeFailedEvent,
  RowAction,
  RowChangeEvent,
  DataTableEvents,
  TableEvents,
} from './model/events';
export { History } from './model/history';
export type { RowState, RowVersion } from './model/options';
export { DataRowView } from './model/queries/data-row-view';
export { DataView } from './model/queries/data-view';
export type { ListChangedEvent } from './model/queries/list-changes';
export type { ViewRowState, ViewRowStates } from './model/queries/select';
export type { RowValues } from './model/rows/row-values';
export type { ColumnOptions } from './model/schema/column-collection';
export type { CheckRule, ColumnRules } from './model/schema/column-rules';
export type { Columns, ForeignKeyOptions } from './model/schema/constraint-collection';
export { type Constraint, ForeignKeyConstraint, UniqueConstraint } from './model/schema/constraints';
export type { ChangeState, ChangeStates } from './model/transfer/copy';
export type { MergeOptions } from './model/transfer/merge';
export { type Violation, ViolationsError } from './model/violations';
export { DateTime, DateTimeOffset } from './values/date-time';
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
export { TimeSpan } from './values/time-span';
export { formatValue, parseValue } from './values/type-list';
export { type ObjectComparer, TypedValue } from './values/types/object';
export type { TypeName, Value } from './values/value-type';
export { append } from './operations/append';
export { applyDifferences } from './operations/apply-differences';
export { deleteWhere, updateWhere } from './operations/change-where';
export { compare, type CompareOptions, type Comparison, type Difference } from './operations/compare';
export { distinct, duplicates } from './operations/distinct';
export { addGroupTotals, fold, group } from './operations/group';
export { groupJoin, join, type JoinKeys, type JoinKind } from './operations/join';
export { fillByLookup, type FillOptions, lookup, type LookupMode, type LookupResult } from './operations/lookup';
export { mergeByKey, type MergeByKeyOptions, type MergeReport } from './operations/merge-by-key';
export { addRunningTotal, type NumberingOptions, numberRows, type SequenceOptions } from './operations/number-rows';
export { type Profile, profile, type ProfileBar } from './operations/profile';
export { extract } from './operations/extract';
export { moveToParent, type MoveToParentOptions } from './operations/move-to-parent';
export { type NearDuplicateOptions, type NearDuplicates, nearDuplicates, unify } from './operations/near-duplicates';
export type {
  ChartKind,
  Summary,
  SummaryField,
  SummaryOptions,
  SummaryPeriod,
  SummaryTotal,
  SummaryValue,
} from './operations/summary/definition';
export { deleteSummary, keepSummary, summariesOf } from './operations/summary/keeping';
export { summarize } from './operations/summary/summarize';
export type { DuplicateOptions } from './operations/parts/duplicate-sets';
export type { Rows } from './operations/parts/rows';
export type { MergeConflict, Side } from './operations/three-way/conflicts';
export { mergeThreeWays, type ThreeWayOptions, type ThreeWayReport } from './operations/three-way/merge-three-ways';
export type { SqlDialect } from './formats/snippets/sql';
export { clean, type CleanOptions } from './tools/clean';
export { combineColumns } from './tools/combine';
export { rowsAsText, type RowsAsTextOptions, type TextFormat } from './tools/copy';
export { removeDuplicates } from './tools/dedupe';
export { search, type SearchOptions } from './tools/search';
export { splitColumn, type SplitOptions } from './tools/split';
export { unpivot, type UnpivotOptions } from './tools/unpivot';
