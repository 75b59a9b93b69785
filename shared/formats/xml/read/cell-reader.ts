import { ConversionError, FileFormatError } from '../../../values/errors';
import { typeNamed } from '../../../values/type-list';
import { boxed } from '../../../values/types/object';
import type { Value } from '../../../values/value-type';
import { quoted } from '../../../values/wording';
import { xsdBoolean } from '../schema/schema-index';
import { typeForDotNetName, typeForXsd } from '../schema/xsd-types';
import { MSDATA, XSI } from '../syntax/names';
import { attributeOf, type Tag } from '../syntax/tags';
import type { ColumnSlot } from './table-map';

/**
 * A cell's value from its text, and from its element's attributes if it has any. Undefined if the text is blank and the
 * column's type has no blank value.
 */
export function cellValue({ column, spelling }: ColumnSlot, text: string, tag?: Tag): Value | undefined {
  try {
    if (!tag || tag.attributes.length === 0) return spelling.parse(text);
    if (xsdBoolean(attributeOf(tag, 'nil', XSI))) return null;
    return column.dataType === 'Object' ? objectValue(text, tag) : spelling.parse(text);
  } catch (error) {
    if (error instanceof ConversionError && text.trim() === '') return undefined;
    throw error instanceof ConversionError
      ? new FileFormatError(`${column.path} is ${column.dataType}: ${error.message}`)
      : error;
  }
}

/** Each value of an Object column names its own type. */
function objectValue(text: string, tag: Tag): Value {
  const dotNetName = attributeOf(tag, 'InstanceType', MSDATA);
  const xsdName = attributeOf(tag, 'type', XSI)?.replace(/.*:/, '') ?? 'string';
  const type = dotNetName ? typeForDotNetName(dotNetName) : typeNamed(typeForXsd(xsdName));
  if (!type) throw new ConversionError(`one value has the type ${quoted(dotNetName ?? '')}, which is never loaded.`);
  return boxed({ type, value: type.parse(text) });
}
