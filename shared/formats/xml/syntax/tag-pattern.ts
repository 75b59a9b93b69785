import type { Tag, XmlName } from './tags';

/** Reads start tags that are like one seen before but for their attributes' values, as the rows of a table are. */
export class TagPattern {
  /** The end offset of the tag that `read` last returned. */
  end = 0;
  private readonly pattern: RegExp;
  private readonly names: XmlName[];

  constructor(readonly model: Tag) {
    this.names = model.attributes.map(({ name, local, uri }) => ({ name, local: interned(local), uri: interned(uri) }));
    const attributes = model.attributes.map(({ name }) => ` ${literal(name)}="([^"<&]*)"`);
    this.pattern = new RegExp(`<${literal(model.name)}${attributes.join('')}(?: ?/)?>`, 'y');
  }

  read(source: string, start: number): Tag | undefined {
    const { pattern, model } = this;
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (!match) return undefined;
    this.end = pattern.lastIndex;
    const attributes = this.names.map(({ name, local, uri }, at) => ({ name, local, uri, value: match[at + 1] }));
    return {
      name: model.name,
      local: model.local,
      uri: model.uri,
      attributes,
      scope: model.scope,
      successor: undefined,
      leafPattern: undefined,
    };
  }
}

/** For an element without attributes that holds only text, which has no entity and starts with no blank. */
export function leafPatternOf(name: string): RegExp {
  return new RegExp(`<${literal(name)}>[^\\0- <&][^<&]*</${literal(name)}>`, 'y');
}

function literal(name: string): string {
  return name.replaceAll('.', '\\.');
}

/** V8 keeps one copy of each property name, and compares such strings by identity, which is quicker. */
function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}
