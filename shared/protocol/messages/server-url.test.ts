import { expect, test } from 'vitest';
import { parseServerUrl, serverUrl, withoutPasswords } from './server-url';

test.each([
  [
    'postgres://ann:p@ss:w%2Frd@db:6543/shop?sslmode=require',
    { user: 'ann', password: 'p@ss:w/rd', host: 'db', port: '6543', dbname: 'shop', sslmode: 'require' },
  ],
  ['postgresql://[::1]/a%20b?password=x@y+z', { host: '::1', dbname: 'a b', password: 'x@y+z' }],
  ['postgres:///shop?host=/run/postgresql', { host: '/run/postgresql', dbname: 'shop' }],
  ['postgres://%2FRun%2Fpg/Läden', { host: '/Run/pg', dbname: 'Läden' }],
  ['postgres://ann:secret@:5433/shop', { user: 'ann', password: 'secret', port: '5433', dbname: 'shop' }],
  ['postgres://ann@corp@db?options=-c x=1', { user: 'ann@corp', host: 'db', options: '-c x=1' }],
  ['postgres://:1234@db?readonly&sslmode=', { password: '1234', host: 'db', readonly: 'true' }],
  [' POSTGRES://?readonly= ', { readonly: 'true' }],
])('reads %s, and never repeats its password', (url, settings) => {
  const { password, ...others } = settings;
  expect(parseServerUrl(url)).toEqual(settings);
  expect(parseServerUrl(serverUrl(settings))).toEqual(others);
  expect(withoutPasswords(`unknown command '${url}'`)).not.toContain(password ?? 'password');
});

test.each(['se/cret', '12/cret', '/cret', '12?cret', '12#cret', 'x@se/cret', 'x@se?cret', 'cret%'])(
  'refuses the bare password %s without quoting it, and takes it escaped',
  (password) => {
    const url = `postgres://ann:${password}@db/shop`;
    expect(() => parseServerUrl(url)).toThrow(/^That is not a URL(?!.*cret)/);
    expect(withoutPasswords(url)).toBe('postgres://ann@db/shop');
    expect(parseServerUrl(`postgres://ann:${encodeURIComponent(password)}@db/shop`).password).toBe(password);
  },
);

test.each(['https://db/shop', 'postgres://db:port/shop', 'shop'])('refuses %s', (url) => {
  expect(() => parseServerUrl(url)).toThrow('That is not a URL');
});
