import { quoteName } from '../../shared/expression/syntax/quoting';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';

/** A way from one table to another along relations. */
export interface Path {
  readonly table: string;
  /** As an expression spells it, such as `Parent(Placed).` */
  readonly text: string;
  /** No step to children can follow one to a parent. */
  readonly hasGoneUp: boolean;
}

const NAME = String.raw`\[(?:\\.|[^\]\\])+\]|[\p{L}_][\p{L}\p{N}_]*`;
const STEP = String.raw`(?:(Parent|Child)(?:\((${NAME})\))?|(${NAME}))\.`;
/** Matches steps, and skips the strings, dates and names in which a dot is no step. */
const STEPS_OR_OTHER = new RegExp(String.raw`((?:${STEP})+)|'[^']*'?|"[^"]*"?|#[^#]*#?|${NAME}`, 'giu');
const MOST_STEPS = 6;

export function startAt(table: string): Path {
  return { table, text: '', hasGoneUp: false };
}

/** Each relation next to the path's table, and then the shortest way to each table further up or further down. */
export function pathsFrom(start: Path, schema: SchemaInfo): Path[] {
  const seen = new Set([start.table]);
  return (start.hasGoneUp ? [true] : [true, false]).flatMap((isUp) => {
    const found: Path[] = [];
    let level = [start];
    for (let depth = 0; depth < MOST_STEPS; depth++) {
      level = level
        .flatMap((path) => stepsFrom(path, isUp, schema))
        .filter(({ table }) => {
          const isNew = depth === 0 || !seen.has(table);
          seen.add(table);
          return isNew;
        });
      found.push(...level);
    }
    return found;
  });
}

function stepsFrom({ table, text }: Path, isUp: boolean, { relations }: SchemaInfo): (Path & { relation: string })[] {
  return relations
    .filter(({ childTable, parentTable }) => (isUp ? childTable : parentTable) === table)
    .map(({ name, childTable, parentTable }) => ({
      table: isUp ? parentTable : childTable,
      text: `${text}${isUp ? 'Parent' : 'Child'}(${quoteName(name)}).`,
      hasGoneUp: isUp,
      relation: name,
    }));
}

/** Steps as someone has written them. */
export interface WrittenPath {
  readonly start: number;
  readonly end: number;
  /** Missing if the steps lead to no table. */
  readonly path: Path | undefined;
  /** A step is written as a table's name. The language needs the path to that table instead. */
  readonly namesTable: boolean;
}

export function pathsIn(source: string, table: string, schema: SchemaInfo): WrittenPath[] {
  const isNamed = (name: string, written: string): boolean =>
    [name, quoteName(name), `[${name}]`].some((spelling) => spelling.toLowerCase() === written.toLowerCase());
  return [...source.matchAll(STEPS_OR_OTHER)]
    .filter(([, steps]) => steps)
    .map(({ 0: written, index: start }) => {
      const steps = [...written.matchAll(new RegExp(STEP, 'giu'))];
      const path = steps.reduce<Path | undefined>((from, [, reach, relation, name]) => {
        if (!from) return undefined;
        if (name) return pathsFrom(from, schema).find((next) => isNamed(next.table, name));
        return stepsFrom(from, /^p/i.test(reach), schema).find((step) => !relation || isNamed(step.relation, relation));
      }, startAt(table));
      return { start, end: start + written.length, path, namesTable: steps.some(([, , , name]) => name) };
    });
}
