import { expect, test } from 'vitest';
import { getXml, readXml } from '../../../shared';
import { shop } from '../../../shared/testing/sets';
import { workspace } from '../../testing/cli';
import { dotnetDumps, HAS_DOTNET } from '../../testing/reference';

test.skipIf(!HAS_DOTNET).each(['schema', 'diffgram'])(
  '.NET reads %s with prefixes as it does without',
  async (mode) => {
    const { set, customers, orders } = shop();
    set.namespace = 'urn:shop';
    Object.assign(orders.columns.get('Price'), { columnMapping: 'Attribute', namespace: 'urn:shop' });
    orders.rows.get(0).set('Price', 7);
    customers.columns.get('Name').namespace = 'urn:other';
    const plain = getXml(set, mode);
    [set.prefix, orders.prefix, orders.columns.get('Price').prefix, customers.columns.get('Name').prefix] = 'sooc';
    const prefixed = getXml(set, mode);
    for (const part of ['<s:Shop ', '<o:Orders ', ' o:Price="7"', '</c:Name>']) expect(prefixed).toContain(part);
    const { at } = workspace({ 'plain.xml': plain, 'prefixed.xml': prefixed, 'one.xml': getXml(orders, mode) });
    const [first, second, one] = dotnetDumps(['plain.xml', 'prefixed.xml', 'one.xml'].map(at)).map(
      (dump) => dump.tables,
    );
    expect(first).toHaveLength(2);
    expect(JSON.stringify(first[0].rows)).toContain('Ann');
    expect(second).toEqual(first);
    expect(one.map(({ name, rows }) => [name, rows.length])).toEqual([['Orders', 3]]);
    expect(getXml((await readXml(prefixed)).dataSet, mode)).toBe(prefixed);
  },
);
