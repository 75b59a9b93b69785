import { ColumnStore } from '../storage/column-store';
import { ArgumentError, ConversionError } from '../values/errors';
import { AssumedUtc, inTimeZone } from '../values/time/time-zones';
import { coerce, typeNamed } from '../values/type-list';
import { integerKey } from '../values/types/integers';
import { OBJECT, type ObjectComparer, objectTypeWith } from '../values/types/object';
import type { TypeName, Value, ValueType } from '../values/value-type';
import { applyRuleChange, keepValues, setExpression } from './computed/column-formulas';
import { changeNames } from './computed/references';
import { DataTable } from './data-table';
import { type Annotations, MAPPING_TYPES, type MappingType, oneOf } from './arguments/options';
import { valueChecks } from './rows/checks';
import { Counter, COUNTING_TYPES } from './schema/auto-increment';
import {
  type ColumnRules,
  isRuleProperty,
  RULE_PROPERTIES,
  propertiesWithRules,
  storedRules,
} from './schema/column-rules';
import { changeColumnType } from './schema/column-type-change';
import { timeZoneOf } from './schema/database-traits';
import { ExtendedProperties } from './schema/extended-properties';
import { newId } from './schema/ids';
import { requireCheck } from './violations';
import type { Workspace } from './workspace';
import { optionalText, optionsOf } from '../values/arguments';
import type { ColumnOptions } from './collections/column-collection';
import { NAMESPACE, PREFIX, setNamespace, setPrefix } from './schema/xml-names';
import { COLOURS_PROPERTY } from './settings/column-display';

const EXPRESSION_PROPERTIES = [RULE_PROPERTIES.check, COLOURS_PROPERTY];

interface Settings {
  name: string;
  type: ValueType;
  allowNull: boolean;
  readOnly: boolean;
  maxLength: number;
  defaultValue: Value;
  autoIncrement: boolean;
  caption: string | null;
  mapping: MappingType;
  expression: string;
  comparer: ObjectComparer | null;
}

/**
 * A column of a table. A setting that its rows would break is refused, with a ViolationsError that lists them.
 * @example table.columns.add('Isbn').maxLength = 10
 */
export class DataColumn {
  readonly table: DataTable;
  readonly extendedProperties: ExtendedProperties = new ExtendedProperties(
    this,
    (name) => {
      if (isRuleProperty(name)) applyRuleChange(this);
    },
    () => this.noteRules(),
  );
  /** @internal */
  id = newId();
  /** @internal */
  readonly store: ColumnStore;
  /** @internal */
  readonly counter = new Counter(this);
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  annotations: Annotations = {};

  /** @internal Until `columns.add` takes it, it stands in a table of its own, and its expression waits here. */
  loose: { expression: string } | undefined;

  /** A column for `columns.add`. */
  constructor(name?: string | null, type?: TypeName, expression?: string | null, mapping?: MappingType);
  /** @internal */
  constructor(name: string, type: ValueType, table: DataTable);
  constructor(
    given?: string | null,
    kind: TypeName | ValueType = 'String',
    place?: string | null | DataTable,
    mapping?: MappingType,
  ) {
    const isPlaced = place instanceof DataTable;
    const name = optionalText(given, "A column's name");
    const type = isPlaced ? (kind as ValueType) : typeNamed(kind as TypeName);
    this.table = isPlaced ? place : new DataTable();
    this.store = new ColumnStore(type);
    this.settings = {
      name,
      type,
      allowNull: true,
      readOnly: false,
      maxLength: -1,
      defaultValue: null,
      autoIncrement: false,
      caption: null,
      mapping: 'Element',
      expression: '',
      comparer: null,
    };
    if (isPlaced) return;
    this.loose = { expression: optionalText(place, 'An expression') };
    this.table.columns.replace([this]);
    this.columnMapping = mapping ?? 'Element';
  }

  /** A rename rewrites the expressions and checks that use the column. */
  get name(): string {
    return this.settings.name;
  }

  set name(name: string) {
    const { columns } = this.table;
    const near = [this, ...columns.alike(columns.claim(name, this))];
    changeNames(this.workspace, near, () => columns.rename(this, this.settings, 'name', name));
  }

  /** .NET's name for `name`. */
  get columnName(): string {
    return this.name;
  }

  set columnName(name: string) {
    this.name = name;
  }

  /** The column's XML namespace. An element's follows the table until it is set here. */
  get namespace(): string {
    return this.annotations[NAMESPACE] ?? (this.columnMapping === 'Attribute' ? '' : this.table.namespace);
  }

  set namespace(namespace: string | null) {
    setNamespace(this, namespace);
  }

  /** What XML has before its name, if it has a namespace. */
  get prefix(): string {
    return this.annotations[PREFIX] ?? '';
  }

  set prefix(prefix: string) {
    setPrefix(this, prefix);
  }

  /** Changing it converts the values, and is refused if any would lose something. */
  get dataType(): TypeName {
    return this.settings.type.name;
  }

  set dataType(type: TypeName) {
    if (type !== this.dataType) changeColumnType(this, typeNamed(type));
  }

  /** For an Object column: what makes two values equal. Without one, objects are equal only to themselves. */
  get comparer(): ObjectComparer | null {
    return this.dataType === 'Object' ? this.settings.comparer : null;
  }

  set comparer(comparer: ObjectComparer | null) {
    this.refuseIf(this.dataType !== 'Object', 'is not an Object column, so it cannot have a comparer');
    this.workspace.atomically(() => {
      this.change('comparer', comparer);
      changeColumnType(this, comparer ? objectTypeWith(comparer) : OBJECT);
    });
  }

  get allowNull(): boolean {
    return this.settings.allowNull;
  }

  set allowNull(allowNull: boolean) {
    this.changeChecked('allowNull', allowNull, `Cannot make ${this.path} required`);
  }

  /** .NET's name for `allowNull`. */
  get allowDBNull(): boolean {
    return this.allowNull;
  }

  set allowDBNull(allowNull: boolean) {
    this.allowNull = allowNull;
  }

  /** The most characters that a String may have, or -1 for any number. */
  get maxLength(): number {
    return this.settings.maxLength;
  }

  set maxLength(maxLength: number) {
    this.refuseIf(!Number.isInteger(maxLength), 'needs a whole number as its maxLength');
    this.refuseIf(
      maxLength >= 0 && this.dataType !== 'String',
      'is not a String column, so it cannot have a maxLength',
    );
    this.changeChecked('maxLength', Math.max(-1, maxLength), `Cannot limit ${this.path} to ${maxLength} characters`);
  }

  /** Whether a unique constraint covers this column alone. */
  get unique(): boolean {
    return this.table.constraints.uniqueOn([this]) !== undefined;
  }

  set unique(unique: boolean) {
    const existing = this.table.constraints.uniqueOn([this]);
    if (unique && !existing) this.table.constraints.addUnique(this);
    if (!unique && existing) this.table.constraints.remove(existing);
  }

  /** A read-only column takes a value only before its row is added. */
  get readOnly(): boolean {
    return this.settings.readOnly || this.isComputed;
  }

  set readOnly(readOnly: boolean) {
    this.refuseIf(!readOnly && this.isComputed, 'is computed, so it is always read-only');
    this.change('readOnly', readOnly);
  }

  get defaultValue(): Value {
    return this.settings.defaultValue;
  }

  set defaultValue(value: Value) {
    this.refuseIf(value !== null && this.autoIncrement, 'is auto-increment, so it cannot have a default');
    this.change('defaultValue', this.convert(value));
  }

  /** As in .NET, turning it on makes the column Int32 unless it is Int16, Int64 or Decimal. */
  get autoIncrement(): boolean {
    return this.settings.autoIncrement;
  }

  set autoIncrement(autoIncrement: boolean) {
    this.refuseIf(autoIncrement && this.isComputed, 'is computed, so it cannot be auto-increment');
    this.refuseIf(autoIncrement && this.defaultValue !== null, 'has a default, so it cannot be auto-increment');
    this.workspace.atomically(() => {
      if (autoIncrement && !COUNTING_TYPES.includes(this.dataType)) this.dataType = 'Int32';
      this.change('autoIncrement', autoIncrement);
      if (autoIncrement) this.counter.noticeAllRows();
    });
  }

  /** A bigint only where a number could not hold it. */
  get autoIncrementSeed(): number | bigint {
    return integerKey(this.counter.seed);
  }

  set autoIncrementSeed(seed: number | bigint) {
    this.counter.setSeed(seed);
  }

  get autoIncrementStep(): number | bigint {
    return integerKey(this.counter.step);
  }

  set autoIncrementStep(step: number | bigint) {
    this.counter.setStep(step);
  }

  /** The heading to show. It is the name until another is set. */
  get caption(): string {
    return this.settings.caption ?? this.name;
  }

  set caption(caption: string) {
    this.change('caption', caption === this.name ? null : optionalText(caption, 'A caption'));
  }

  get columnMapping(): MappingType {
    return this.settings.mapping;
  }

  set columnMapping(mapping: MappingType) {
    this.change('mapping', oneOf(MAPPING_TYPES, mapping, 'A column mapping'));
  }

  /** What the column is computed from, or empty text for a stored column. */
  get expression(): string {
    return this.loose?.expression ?? this.settings.expression;
  }

  set expression(given: string | null) {
    const expression = optionalText(given, 'An expression');
    if (this.loose) this.loose.expression = expression;
    else if (expression !== this.expression) setExpression(this, expression);
  }

  /** Makes a computed column an ordinary one, with the values that it has now. */
  convertToValues(): void {
    keepValues(this);
  }

  /** @example column.rules = { minimum: 0, maximum: 10, outOfRange: 'Clamp' } */
  get rules(): Readonly<ColumnRules> {
    return storedRules(this).rules;
  }

  set rules(rules: ColumnRules) {
    this.workspace.atomically(() => {
      const previous = this.rules.check;
      this.extendedProperties.load(propertiesWithRules(this, optionsOf(rules)));
      applyRuleChange(this, previous);
    });
  }

  /** The position in the table, or -1 before it is added and once it is removed. */
  get ordinal(): number {
    return this.loose ? -1 : this.table.columns.indexOf(this);
  }

  setOrdinal(ordinal: number): void {
    const { columns } = this.table;
    columns.get(ordinal);
    columns.replace(columns.items.filter((column) => column !== this).toSpliced(ordinal, 0, columns.get(this)));
  }

  /** @internal As part of a change to that table. Returns the settings that are still to be applied there. */
  moveInto(table: DataTable, name: string): ColumnOptions {
    const { loose, unique } = this;
    if (!loose) throw new ArgumentError(`${this.path} has been in a table already. Make a new column.`);
    table.workspace.assign<{ table: DataTable }, 'table'>(this, 'table', table);
    table.workspace.assign(this as DataColumn, 'loose', undefined);
    this.change('name', name);
    this.noteRules();
    return { expression: loose.expression, unique };
  }

  /** @internal */
  get workspace(): Workspace {
    return this.table.workspace;
  }

  /** @internal */
  get valueType(): ValueType {
    return this.settings.type;
  }

  /** @internal */
  get isComputed(): boolean {
    return this.settings.expression !== '';
  }

  /** @internal `Orders.Quantity`, for messages. */
  get path(): string {
    return this.table.name ? `${this.table.name}.${this.name}` : this.name;
  }

  /** @internal */
  convert(value: Value | undefined): Value {
    try {
      const converted = coerce(value, this.valueType);
      const timeZone = converted instanceof AssumedUtc && timeZoneOf(this);
      return timeZone ? inTimeZone(converted, timeZone) : converted;
    } catch (error) {
      throw error instanceof ConversionError ? new ConversionError(`${this.path}: ${error.message}`) : error;
    }
  }

  /** @internal What a new row starts with. */
  takeInitialValue(): Value {
    return this.autoIncrement ? this.counter.take() : this.defaultValue;
  }

  /** @internal */
  refuseIf(refused: boolean, reason: string): void {
    if (refused) throw new ArgumentError(`${this.path} ${reason}.`);
  }

  private noteRules(): void {
    if (EXPRESSION_PROPERTIES.some((name) => this.extendedProperties.has(name))) this.workspace.notedColumns.add(this);
    this.workspace.derivations.rebind([this]);
  }

  private change<K extends keyof Settings>(key: K, value: Settings[K]): void {
    this.workspace.assign(this.settings, key, value);
  }

  private changeChecked<K extends keyof Settings>(key: K, value: Settings[K], refusal: string): void {
    if (this.settings[key] === value) return;
    this.workspace.atomically(() => {
      this.change(key, value);
      for (const check of valueChecks(this)) requireCheck(this.table, check, refusal);
    });
  }
}
