import { FileFormatError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import type { JsonHandler, ScalarKind } from './tokenizer';

/** A number with the digits that it was written with. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type Json = null | boolean | string | JsonNumber | Json[] | Map<string, Json>;

function scalarOf(kind: ScalarKind, text: string): Json {
  return kind === 'string' ? text : kind === 'number' ? new JsonNumber(text) : kind === 'null' ? null : text === 'true';
}

/** Builds whole values from a parser's events, and hands each on as it ends. */
export class JsonBuilder implements JsonHandler {
  private readonly stack: (Json[] | Map<string, Json>)[] = [];
  private name = '';

  constructor(private readonly onValue: (value: Json) => void) {}

  get isInside(): boolean {
    return this.stack.length > 0;
  }

  open(kind: 'object' | 'array'): void {
    const value = kind === 'object' ? new Map<string, Json>() : [];
    if (this.isInside) this.add(value);
    this.stack.push(value);
  }

  key(name: string): void {
    if ((this.stack.at(-1) as Map<string, Json>).has(name)) throw repeatedName(name);
    this.name = name;
  }

  scalar(kind: ScalarKind, text: string): void {
    if (this.isInside) this.add(scalarOf(kind, text));
    else this.onValue(scalarOf(kind, text));
  }

  close(): void {
    const value = this.stack.pop() as Json;
    if (!this.isInside) this.onValue(value);
  }

  private add(value: Json): void {
    const container = this.stack[this.stack.length - 1];
    if (Array.isArray(container)) container.push(value);
    else container.set(this.name, value);
  }
}

export function repeatedName(name: string): FileFormatError {
  return new FileFormatError(`One object has the name ${quoted(name)} twice, so it is not clear which value counts.`);
}

export function jsonText(value: Json): string {
  if (value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(jsonText).join(',')}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  return `{${Array.from(value, ([name, member]) => `${JSON.stringify(name)}:${jsonText(member)}`).join(',')}}`;
}
