import type {
  AcceptRejectRule,
  MappingType,
  MissingSchemaAction,
  DataRowState,
  Rule,
  TypeName,
  DataViewRowState,
} from '../../shared';

// The notation of the case files. Values are invariant text, and members at their default are left out.

export type Text = string | null;
export type Properties = Record<string, string>;

export interface RowSnapshot {
  state?: DataRowState;
  current?: Text[];
  original?: Text[];
  error?: string;
  columnErrors?: Properties;
}

export interface ColumnSnapshot {
  name: string;
  type: TypeName;
  allowNull?: boolean;
  readOnly?: boolean;
  autoIncrement?: { seed: number; step: number };
  default?: string;
  maxLength?: number;
  expression?: string;
  caption?: string;
  mapping?: MappingType;
  properties?: Properties;
}

export interface ForeignKeySnapshot {
  name: string;
  columns: string[];
  parentTable: string;
  parentColumns: string[];
  onDelete?: Rule;
  onUpdate?: Rule;
  onAcceptReject?: AcceptRejectRule;
}

export interface TableSnapshot {
  name: string;
  properties?: Properties;
  columns: ColumnSnapshot[];
  primaryKey?: string[];
  uniques?: string[][];
  foreignKeys?: ForeignKeySnapshot[];
  rows?: RowSnapshot[];
}

export interface RelationSnapshot {
  name: string;
  parentTable: string;
  parentColumns: string[];
  childTable: string;
  childColumns: string[];
  nested?: boolean;
  properties?: Properties;
}

export interface SetSnapshot {
  name: string;
  namespace?: string;
  caseSensitive?: boolean;
  enforceConstraints?: boolean;
  properties?: Properties;
  tables: TableSnapshot[];
  relations?: RelationSnapshot[];
}

export interface Step {
  op: string;
  table?: string;
  row?: number;
  values?: Record<string, Text>;
  cancel?: boolean;
  text?: string;
  column?: string;
  columns?: string[];
  key?: Text[];
  relation?: string;
  expression?: string;
  filter?: string;
  sort?: string;
  /** One state, or several with commas between them. */
  rowState?: DataViewRowState;
  type?: TypeName;
  source?: SetSnapshot;
  sourceSteps?: Step[];
  preserveChanges?: boolean;
  missingSchema?: MissingSchemaAction;
  result?: unknown;
  throws?: string;
}

export interface Case {
  name: string;
  fixture: string;
  steps: Step[];
  after?: Record<string, { columns: string[]; rows: RowSnapshot[] }>;
}

export interface CaseFile {
  fixtures: Record<string, SetSnapshot>;
  cases: Case[];
}
