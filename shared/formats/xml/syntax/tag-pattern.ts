import type { Tag } from './tags';

/** Reads start tags that are like one seen before but for their attributes' values, as the rows of a table are. */
export class TagPattern {
  /** Of the tag that `read` last gave. */
  end = 0;
  private readonly pattern: RegExp;

  constructor(readonly model: Tag) {
    const literal = (name: string): string => name.replaceAll('.', '\\.');
    const attributes = model.attributes.map(({ name }) => ` ${literal(name)}="([^"<&]*)"`);
    this.pattern = new RegExp(`<${literal(model.name)}${attributes.join('')}(?: ?/)?>`, 'y');
  }

  read(source: string, start: number): Tag | undefined {
    const { pattern, model } = this;
    pattern.lastIndex = start;
    const match = pattern.exec(source);
    if (!match) return undefined;
    this.end = pattern.lastIndex;
    const attributes = model.attributes.map(({ name, local, uri }, at) => ({ name, local, uri, value: match[at + 1] }));
    return {
      name: model.name,
      local: model.local,
      uri: model.uri,
      attributes,
      scope: model.scope,
      successor: undefined,
    };
  }
}
