import fs from 'node:fs';
import path from 'node:path';

const LINES_PER_WRITE = 20_000;

/** Xorshift, so that every run has the same data. */
export function randomBelow(): (limit: number) => number {
  let state = 0x9e3779b9;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

export function writeLines(file: string, header: string, count: number, lineAt: (at: number) => string): void {
  fs.writeFileSync(file, `${header}\n`);
  for (let done = 0; done < count; done += LINES_PER_WRITE) {
    fs.appendFileSync(
      file,
      Array.from({ length: Math.min(LINES_PER_WRITE, count - done) }, (_, at) => `${lineAt(done + at)}\n`).join(''),
    );
  }
}

/** The usual data, and kinds that are hard on an engine. */
export const SHAPES = ['usual', 'distinct texts', 'quoted fields', 'sorted', 'one parent'] as const;
export type Shape = (typeof SHAPES)[number];

/** Writes orders, a twentieth as many customers, and a tenth as many changes, of which half are new orders. */
export function writeShop(folder: string, orders: number, shape: Shape = 'usual'): void {
  const below = randomBelow();
  const customers = Math.ceil(orders / 20);
  const days = Array.from({ length: 2000 }, (_, day) =>
    new Date(Date.UTC(2020, 0, day + 1)).toISOString().slice(0, 10),
  );
  const orderLine = (id: number): string => {
    const note = below(4) === 0 ? `parcel ${below(2e9).toString(36)} leave at the gate` : '';
    const price = ((below(50_000) + 1) / 100).toFixed(2);
    const weight = below(1_000_000) / 1000;
    const customer = below(customers) + 1;
    const product = below(2000);
    const names: Partial<Record<Shape, string>> = {
      'distinct texts': `${product} ${id.toString(36)}`,
      sorted: String(Math.floor((id / orders) * 2000)).padStart(4, '0'),
    };
    const fields = [
      id,
      shape === 'one parent' ? 1 : customer,
      `Product ${names[shape] ?? product}`,
      days[below(days.length)],
      below(50) + 1,
      price,
      weight,
      note,
    ];
    if (shape !== 'quoted fields') return fields.join();
    return `"${fields.join('","').replace(' leave at the gate', id % 10 === 0 ? ', ""fragile""\nleave it' : ', leave it')}"`;
  };
  const header = 'OrderID,CustomerID,Product,Ordered,Quantity,Price,Weight,Note';
  writeLines(path.join(folder, 'orders.csv'), header, orders, (at) => orderLine(at + 1));
  writeLines(path.join(folder, 'changes.csv'), header, orders / 10, (at) =>
    orderLine(at % 2 === 0 ? at * 10 + 1 : orders + at),
  );
  writeLines(
    path.join(folder, 'customers.csv'),
    'CustomerID,Name,City',
    customers,
    (at) => `${at + 1},Customer ${at + 1},City ${below(500)}`,
  );
}
