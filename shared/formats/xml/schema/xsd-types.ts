import { findType } from '../../../values/type-list';
import type { TypeName, ValueType } from '../../../values/value-type';

/** The XSD type that .NET writes for each column type. */
export const XSD_TYPES: Record<TypeName, string> = {
  Boolean: 'boolean',
  Byte: 'unsignedByte',
  SByte: 'byte',
  Int16: 'short',
  UInt16: 'unsignedShort',
  Int32: 'int',
  UInt32: 'unsignedInt',
  Int64: 'long',
  UInt64: 'unsignedLong',
  Single: 'float',
  Double: 'double',
  Decimal: 'decimal',
  String: 'string',
  DateTime: 'dateTime',
  TimeSpan: 'duration',
  'Byte[]': 'base64Binary',
  Object: 'anyType',
  Char: 'string',
  Guid: 'string',
  DateTimeOffset: 'anyType',
};

/** The types that XSD cannot name. .NET Framework and later versions both load them by these names. */
export const DATA_TYPE_NAMES: Partial<Record<TypeName, string>> = {
  Guid: 'System.Guid',
  DateTimeOffset: 'System.DateTimeOffset',
  Object: 'System.Object',
};

const OTHER_XSD_TYPES: Record<string, TypeName> = {
  integer: 'Int64',
  negativeInteger: 'Int64',
  nonPositiveInteger: 'Int64',
  nonNegativeInteger: 'UInt64',
  positiveInteger: 'UInt64',
  hexBinary: 'Byte[]',
  date: 'DateTime',
  time: 'DateTime',
  gYear: 'DateTime',
  gYearMonth: 'DateTime',
  gMonth: 'DateTime',
  gMonthDay: 'DateTime',
  gDay: 'DateTime',
};

// Reversed, so that of the column types that share an XSD type the first is kept.
const BY_XSD_TYPE = new Map([
  ...Object.entries(XSD_TYPES)
    .reverse()
    .map(([type, xsd]) => [xsd, type as TypeName] as const),
  ...Object.entries(OTHER_XSD_TYPES),
]);

/** The remaining built-in types, such as token and anyURI, are all text. */
export function typeForXsd(local: string): TypeName {
  return BY_XSD_TYPE.get(local) ?? 'String';
}

/** Looks a .NET type name up in the fixed list. Nothing that a file names is ever loaded. */
export function typeForDotNetName(name: string): ValueType | undefined {
  const [fullName] = name.split(',');
  return fullName.trim().startsWith('System.') ? findType(fullName.trim().slice('System.'.length)) : undefined;
}

export const SQL_TYPES_NAMESPACE = 'http://schemas.microsoft.com/sqlserver/2004/sqltypes';

const SQL_TYPES: Record<string, string> = {
  boolean: 'bit',
  unsignedByte: 'tinyint',
  short: 'smallint',
  int: 'int',
  long: 'bigint timestampNumeric',
  float: 'real',
  double: 'float',
  decimal: 'decimal numeric money smallmoney',
  dateTime: 'datetime smalldatetime datetime2',
  date: 'date',
  base64Binary: 'binary varbinary image timestamp',
  anyType: 'xml',
};

/** SQL Server's `FOR XML` refers to a schema of its types that it does not send. */
export function xsdForSqlType(local: string): string {
  return Object.keys(SQL_TYPES).find((xsd) => SQL_TYPES[xsd].split(' ').includes(local)) ?? 'string';
}
