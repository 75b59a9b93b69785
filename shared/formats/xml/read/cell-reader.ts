import { ConversionError, FileFormatError } from '../../../values/errors';
import { typeNamed } from '../../../values/type-list';
import { boxed } from '../../../values/types/object';
import type { Value } from '../../../values/value-type';
import { quoted } from '../../../values/wording';
import { truth } from '../schema/schema-index';
import { typeForDotNetName, typeForXsd } from '../schema/xsd-types';
import { MSDATA, XSI } from '../syntax/names';
import { attributeOf, type Tag } from '../syntax/tags';
import type { ColumnSlot } from './table-map';

/** The value of a cell from its text, and from the attributes of its element where it has one. Undefined for a blank that its type cannot be. */
export function cellValue({ column, form }: ColumnSlot, text: string, tag?: Tag): Value | undefined {
  try {
    if (!tag || tag.attributes.length === 0) return form.parse(text);
    if (truth(attributeOf(tag, 'nil', XSI))) return null;
    return column.dataType === 'Object' ? objectValue(text, tag) : form.parse(text);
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
