/** A blank becomes `Column5`, and a repeat in any case `Name_2`, so that each can be named in an expression. */
export function distinctNames(titles: readonly string[]): string[] {
  const written = new Set(titles.map((title) => title.toLowerCase()));
  const taken = new Set<string>();
  return titles.map((title, at) => {
    const stem = title || `Column${at + 1}`;
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()) || (name !== title && written.has(name.toLowerCase())); copy++)
      name = `${stem}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** The wanted name, with a number if one of the items has it. */
export function nameBeside(items: readonly { readonly name: string }[], wanted: string): string {
  return distinctNames([...items.map(({ name }) => name), wanted])[items.length];
}

/** Such as `Id`, `order_no` or `CustomerCode`. */
export function isNamedAsKey(name: string): boolean {
  return (
    /(^|[^a-z])(id|key|code|sku|no|nr|number|guid|uuid)$/i.test(name) ||
    /[a-z](Id|ID|Key|Code|No|Nr|Number)$/.test(name)
  );
}
