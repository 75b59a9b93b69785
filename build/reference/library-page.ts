import { type ApiDeclaredItem, ApiItemKind } from '@microsoft/api-extractor-model';
import type { Api } from './extract-api';

const INTRODUCTION = `# Library reference

Every export of the library, generated from its declarations. [Library](library.md) has the examples. A name comes from
\`rowhouse\` unless its entry says otherwise.`;

/** A declaration stands under the last topic whose pattern matches the path of its source. */
const TOPICS: Record<string, RegExp> = {
  'Tables, rows and views': /./,
  'Values and expressions': /^shared\/(values|expression)\//,
  Files: /^shared\/formats\//,
  'Tools and summaries': /^shared\/(tools|operations|pages|protocol)\//,
  Databases: /^electron\//,
  Errors: /\/errors\./,
};

/** All that is declared under one name: a function's overloads, or a type and a constant. */
interface Entry {
  readonly name: string;
  readonly topic: string | undefined;
  /** The modules that export it. None does for a type that only a signature mentions. */
  readonly modules: readonly string[];
  readonly isClass: boolean;
  readonly code: string;
}

export function libraryPage(api: Api): string {
  const entries = entriesOf(api);
  // A class that is not exported still has methods to look up, as `table.rows` has.
  const main = entries.filter(({ modules, isClass }) => modules.length > 0 || isClass);
  const others = entries.filter((entry) => !main.includes(entry));
  const topics = Object.keys(TOPICS).flatMap((topic) => {
    const own = main.filter((entry) => entry.topic === topic);
    return [`## ${topic}`, ...own.flatMap(entrySection)];
  });
  return [
    INTRODUCTION,
    ...topics,
    '## Other types',
    'The signatures above mention these names, which cannot be imported.',
    codeBlock(others.map(({ code }) => code).join('\n\n')),
  ].join('\n\n');
}

function entriesOf({ items, exports }: Api): Entry[] {
  const declarations = items as readonly ApiDeclaredItem[];
  const names = [...new Set(declarations.map(nameOf))].sort((a, b) => a.localeCompare(b, 'en'));
  return names.map((name) => {
    const own = declarations.filter((item) => nameOf(item) === name);
    return {
      name,
      topic: Object.keys(TOPICS).findLast((topic) => TOPICS[topic].test(own[0].fileUrlPath ?? '')),
      modules: [...exports.keys()].filter((module) => exports.get(module)?.includes(name)),
      isClass: own[0].kind === ApiItemKind.Class,
      code: own.map(codeOf).join('\n'),
    };
  });
}

function entrySection({ name, modules, code }: Entry): string[] {
  return [`### ${name}`, originOf(modules), codeBlock(code)];
}

function originOf(modules: readonly string[]): string {
  if (modules.length === 0) return 'Not exported.';
  return modules.includes('rowhouse') ? '' : `From ${modules.map((module) => `\`${module}\``).join(' and ')}.`;
}

function codeOf(item: ApiDeclaredItem): string {
  const signature = withoutSuffixes(item.excerpt.text).replace(/^(export )?(declare )?/, '');
  const head = commentOf(item) + (item.kind === ApiItemKind.Variable ? `const ${signature};` : signature);
  if (item.kind !== ApiItemKind.Class && item.kind !== ApiItemKind.Interface) return head;
  const members = (item.members as ApiDeclaredItem[]).map(codeOf);
  return `${head} {\n${members.join('\n')}\n}`;
}

/** Without its examples, which are fragments. The manual has whole ones, and the tests run those. */
function commentOf({ tsdocComment }: ApiDeclaredItem): string {
  const text = (tsdocComment?.emitAsTsdoc() ?? '')
    .replace(/^\/\*\*|\*\/\s*$|^ \* ?(?!\/)/gm, '')
    .replace(/@example[^]*?(?=^@|$(?![^]))|@public|^Constructs a new instance.*/gm, '')
    .replaceAll('@throws\n', '@throws ')
    .replace(/\\(\W)/g, '$1');
  const lines = text.split('\n').filter((line) => line.trim());
  return lines.map((line) => `// ${line.trim()}\n`).join('');
}

function nameOf({ displayName }: ApiDeclaredItem): string {
  return withoutSuffixes(displayName);
}

/** API Extractor adds _2 to a name that a global has too, such as DataView. */
function withoutSuffixes(text: string): string {
  return text.replace(/(?<=\w)_2\b/g, '');
}

function codeBlock(code: string): string {
  return `\`\`\`typescript\n${code}\n\`\`\``;
}
