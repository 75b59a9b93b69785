/** Makes titles into unique names: a blank becomes `Column5`, and a repeat, ignoring case, becomes `Name_2`. */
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

/** The wanted name, with a number added if one of the items already has that name. */
export function nameBeside(items: readonly { readonly name: string }[], wanted: string): string {
  return distinctNames([...items.map(({ name }) => name), wanted])[items.length];
}

/** Whether a column's name suggests a key, as `Id`, `order_no` and `CustomerCode` do. */
export function isNamedAsKey(name: string): boolean {
  return (
    /(^|[^a-z])(id|key|code|sku|no|nr|number|guid|uuid)$/i.test(name) ||
    /[a-z](Id|ID|Key|Code|No|Nr|Number)$/.test(name)
  );
}
