import * as z from 'zod';

/** The part of JSON Schema that zod writes for the inputs that recovery logs hold. */
export type Schema = z.core.JSONSchema.JSONSchema;
export type InputReport = Record<string, Schema | undefined>;

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

export function schemaOf(input: z.ZodType): Schema {
  const { $schema: _dialect, ...schema } = z.toJSONSchema(input, { io: 'input' });
  return schema;
}

/** A schema for each member of a union of calls, by its `name`. */
export function callReport(kind: string, calls: z.ZodType): InputReport {
  const { oneOf, anyOf } = schemaOf(calls);
  const nameOf = (call: Schema): string => String((call.properties?.name as Schema).const);
  return Object.fromEntries((oneOf ?? anyOf ?? []).map((call) => [`${kind} ${nameOf(call)}`, call]));
}

export function inputBreaks(released: InputReport, current: InputReport): string[] {
  return Object.entries(released).flatMap(([name, schema = {}]) => narrowings(schema, current[name], name));
}

/** The ways in which `now` refuses, or drops, something that `before` took. */
function narrowings(before: Schema, now: Schema | undefined, place: string): string[] {
  if (!now) return [`${place} is gone.`];
  const [olds, news] = [before, now].map((schema) => schema.anyOf ?? schema.oneOf);
  if (olds) return olds.flatMap((one) => narrowings(one, now, place));
  if (news) return news.map((one) => narrowings(before, one, place)).sort((a, b) => a.length - b.length)[0];

  const [types, typesNow] = [before, now].map(({ type }) => (type ? [type].flat() : undefined));
  const [values, valuesNow] = [before, now].map((schema) => ('const' in schema ? [schema.const] : schema.enum));
  const isTighter = (bounds: string[], sign: number): boolean =>
    bounds.some((bound) => bound in now && !(sign * Number(before[bound]) >= sign * Number(now[bound])));
  const takesLess =
    (typesNow && !types?.every((type) => typesNow.includes(type) || (type === 'integer' && now.type === 'number'))) ||
    (valuesNow && !values?.every((value) => valuesNow.includes(value))) ||
    (now.pattern !== undefined && now.pattern !== before.pattern) ||
    isTighter(LOWER_BOUNDS, 1) ||
    isTighter(UPPER_BOUNDS, -1);
  const parts = partsOf(now);
  return [
    ...(takesLess ? [`${place} takes fewer values.`] : []),
    ...(now.required ?? [])
      .filter((name) => !before.required?.includes(name))
      .map((name) => `${place}.${name} has become required.`),
    ...[...partsOf(before)].flatMap(([name, part]) => narrowings(part, parts.get(name), `${place}.${name}`)),
  ];
}

function partsOf({ properties = {}, prefixItems = [], items }: Schema): Map<string, Schema> {
  const parts = [...Object.entries(properties), ...Object.entries(prefixItems), ['items', items]];
  return new Map(parts.filter(([, part]) => typeof part === 'object') as [string, Schema][]);
}
