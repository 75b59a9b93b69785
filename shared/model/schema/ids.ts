// Each table and column has an id, which stays through renames, undo and recovery. Users' files do not hold it.

let highest = 0;

export function newId(): number {
  return ++highest;
}

/** Gives a table or a column the id that it had before, which nothing new will get. */
export function restoreId(item: { id: number }, id: number): void {
  item.id = id;
  highest = Math.max(highest, id);
}
