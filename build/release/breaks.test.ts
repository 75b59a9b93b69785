import { Command, Option } from 'commander';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { commandLineBreaks, commandLineReport } from './command-line-report';
import { inputBreaks, schemaOf } from './input-report';
import { typeBreaks } from './type-breaks';

describe('types', () => {
  const RELEASED = `
export type Mode = 'a' | 'b';
export interface Options { mode?: Mode; size?: number }
export interface Result { readonly count: number }
export class Table<T> {
    constructor(name?: string);
    get name(): string;
    set name(name: string);
    find(key: string | number, options?: Options): Result;
    static of(text: string): Table<string>;
    tag: T;
    equals(other: this): boolean;
}
export function read(text: string, ...more: string[]): Result;`;
  const report = (text) => `\`\`\`ts\n${text}\n\`\`\``;
  const breaks = (from, to) => {
    expect(RELEASED).toContain(from);
    return typeBreaks(report(RELEASED), report(RELEASED.replace(from, to))).join('\n');
  };

  test.each([
    ["'a' | 'b'", "'a'", 'Mode'],
    ['; size?: number', '', 'Options'],
    ['size?: number', 'size: number', 'Options'],
    ['count: number', 'count?: number', 'Result.count'],
    ['name?: string', 'name: string', 'new Table'],
    ['set name(name: string);', '', 'Table.name'],
    ['string | number', 'string', 'Table.find'],
    ['static of', 'of', 'Table.of'],
    ['tag: T', 'readonly tag: T', 'Table.tag'],
    [', ...more: string[]', '', 'read'],
  ])('%s as %j is a break', (from, to, what) => expect(breaks(from, to)).toMatch(new RegExp(`^${what}:`)));

  test.each([
    ["'a' | 'b'", "'a' | 'b' | 'c'"],
    ['size?: number', 'size?: number | bigint; deep?: boolean'],
    ['count: number', 'count: number; readonly total: number'],
    ['options?: Options', 'options?: Options | null, most?: number'],
  ])('%s as %j is none', (from, to) => expect(breaks(from, to)).toBe(''));
});

test('a command or flag that is removed or narrowed is a break, and a new one is not', () => {
  const form = (...choices) => new Option('--form <form>').choices(choices);
  const released = new Command('copy').argument('[files...]').option('--all').addOption(form('a', 'b'));
  const breaks = (...commands) => commandLineBreaks(commandLineReport([released]), commandLineReport(commands));
  expect(breaks()).toEqual(['rowhouse copy is gone.']);
  expect(breaks(new Command('copy').argument('[file]').addOption(form('a')).requiredOption('--to <name>'))).toEqual([
    'rowhouse copy: argument 1 no longer takes several values.',
    'rowhouse copy: --all is gone.',
    'rowhouse copy: --form has fewer choices.',
    'rowhouse copy: --to has become required.',
  ]);
  const wider = new Command('copy')
    .argument('[files...]')
    .option('-a, --all')
    .addOption(form('a', 'b', 'c'));
  expect(breaks(wider, new Command('move'))).toEqual([]);
});

test('a logged input may only take more', () => {
  const input = z.object({ rows: z.array(z.int().max(9)), mode: z.enum(['a', 'b']), text: z.string().nullable() });
  const breaks = (now) => inputBreaks({ edit: schemaOf(input) }, { edit: now && schemaOf(now) });
  expect(breaks(undefined)).toEqual(['edit is gone.']);
  expect(breaks(input.omit({ mode: true }))).toEqual(['edit.mode is gone.']);
  expect(
    breaks(z.object({ rows: z.array(z.int().max(8)), mode: z.enum(['a']), text: z.string(), more: z.boolean() })),
  ).toEqual([
    'edit.more has become required.',
    'edit.rows.items takes fewer values.',
    'edit.mode takes fewer values.',
    'edit.text takes fewer values.',
  ]);
  expect(breaks(input.extend({ rows: z.array(z.number()), mode: z.string(), more: z.int().optional() }))).toEqual([]);
});
