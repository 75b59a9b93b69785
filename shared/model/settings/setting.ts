import type { ExtendedProperties } from '../schema/extended-properties';

// A setting says how a document is shown, and changes no value. Each is one extended property of the column, table or
// set that it belongs to, so it is undone, recovered, copied and saved with the schema.

export interface SettingOwner {
  readonly extendedProperties: ExtendedProperties;
}

/** The version of every setting that is stored as JSON. */
const VERSION = 1;

/** Empty text removes the setting. */
export function writeSetting({ extendedProperties }: SettingOwner, property: string, text: string): void {
  if (text) extendedProperties.set(property, text);
  else extendedProperties.delete(property);
}

export function encodeSetting(members: object): string {
  return JSON.stringify({ version: VERSION, ...members });
}

/** The members are unchecked, since a file may have anything there. Undefined unless the text is JSON of this version. */
export function decodeSetting(text: string | undefined): Record<string, unknown> | undefined {
  if (!text?.trimStart().startsWith('{')) return undefined;
  try {
    const members = JSON.parse(text) as Record<string, unknown>;
    return members.version === VERSION ? members : undefined;
  } catch {
    return undefined;
  }
}
