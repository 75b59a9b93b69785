import { InvalidArgumentError, Option } from 'commander';
import { flagOf, splitNames } from '../../shared/tools/parts/command-line';
import type { Field, FieldKind, Ticks } from '../../shared/tools/parts/fields';
import { repeated } from './input';
import { nameList } from './results';

export type Flags = Record<string, unknown>;

/** What stands for a flag's value in the help, and how the value is read. */
const VALUES: Partial<Record<FieldKind, [placeholder: string, read?: (text: string, earlier: string[]) => string[]]>> =
  {
    column: ['name'],
    columns: ['a,b', nameList],
    choice: ['which'],
    text: ['text'],
    names: ['a,b', nameList],
    texts: ['text', repeated],
    expression: ['expression'],
    order: ['order'],
    pairs: ['a,b', nameList],
    table: ['file'],
    file: ['file'],
  };

export function optionsFor(name: string, field: Field): Option[] {
  const { kind, help, choices, initial, needs, placeholder } = field;
  const flag = flagOf(name, field);
  if (!help) return [];
  if (kind === 'flag') return [new Option(initial ? `--no-${flag}` : `--${flag}`, help)];
  if (kind === 'ticks')
    return [
      new Option('--only <1,2>', `${help}, by their numbers, if not all`).argParser(positions).conflicts('except'),
      new Option('--except <1,2>', 'all but these').argParser(positions),
      ...(placeholder ? [new Option('--as <1=text>', `${placeholder} (repeatable)`).argParser(numberedTexts)] : []),
    ];
  const [value, read] = VALUES[kind] ?? [];
  const option = new Option(`--${flag} <${value}>`, kind === 'texts' ? `${help} (repeatable)` : help);
  if (choices) option.choices(Object.keys(choices)).default(initial);
  // A change to every row must be asked for.
  return [(read ? option.argParser(read) : option).makeOptionMandatory(!!needs || flag === 'where')];
}

/** The value that a call holds for a field, or for a file its path. */
export function valueOf(name: string, field: Field, flags: Flags, isColumn: (name: string) => boolean): unknown {
  if (!field.help) return undefined;
  if (field.kind === 'ticks') {
    const { only, except, as } = flags as { only?: number[]; except?: number[]; as?: Ticks['texts'] };
    return { positions: only ?? except ?? [], allBut: !only, texts: as };
  }
  const given = flags[new Option(`--${flagOf(name, field)}`).attributeName()];
  if (field.kind !== 'pairs' || !given) return given;
  return (given as string[]).map((pair) => (isColumn(pair) || !pair.includes('=') ? [pair, pair] : pair.split('=', 2)));
}

function positions(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...splitNames(text).map(positionOf)];
}

function numberedTexts(text: string, earlier: [number, string][] = []): [number, string][] {
  const [, number = '', own = ''] = /^(\d+)=(.*)$/s.exec(text) ?? [];
  return [...earlier, [positionOf(number), own]];
}

function positionOf(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It needs numbers, from 1.');
  return Number(text) - 1;
}
