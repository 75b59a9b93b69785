import { ArgumentError } from '../../values/errors';

/** A connection URL's parts, under libpq's names: host, port, dbname, user, password, sslmode and so on. */
export type ServerSettings = Readonly<Record<string, string | undefined>>;

const SCHEME = /^postgres(?:ql)?:\/\//i;
const AUTHORITY = /^(?:([^:]*?)(?::(.*))?@)?(?:\[([^\]]*)\]|([^:/?@]*))(?::(\d*))?(?:\/([^?@]*))?(?:\?(.*))?$/s;

export function isServerUrl(text: string): boolean {
  return SCHEME.test(text);
}

/** Its refusals never quote the URL, which may hold a password. */
export function parseServerUrl(url: string): ServerSettings {
  // An @ in the query, as in a password there, is not the one after the user.
  const [, head = url.trim(), tail = ''] =
    /^([^@]*@[^@/?]*(?:\/[^@?]*)?|[^@?]*\/\/[^@?/]*\/[^@?]*)(\?.*)$/s.exec(url.trim()) ?? [];
  const parts = isServerUrl(head) ? AUTHORITY.exec(head.replace(SCHEME, '')) : null;
  if (!parts) throw new ArgumentError('That is not a URL such as postgres://user@host:5432/database.');
  const [, user, password, address, host = address, port, dbname, query = tail.slice(1)]: (string | undefined)[] =
    parts;
  const pairs = query
    .split('&')
    .filter(Boolean)
    // A setting without a value is a flag, as `?readonly` is.
    .map((pair) =>
      (/^readonly=?$/.test(pair) ? 'readonly=true' : pair.includes('=') ? pair : `${pair}=true`).split(/=(.*)/s, 2),
    );
  const given = [...Object.entries({ user, password, host, port, dbname }), ...pairs];
  return Object.fromEntries(given.flatMap(([name, text]) => (text ? [[name, decoded(text)]] : [])));
}

/** Always without the password. */
export function serverUrl({
  user,
  host = '',
  port,
  dbname = '',
  password: _password,
  ...others
}: ServerSettings): string {
  const query = Object.entries(others).flatMap(([name, text]) => (text ? `${name}=${encodeURIComponent(text)}` : []));
  const place = /^[\da-f]*:[\da-f:.]+$/i.test(host) ? `[${host}]` : encodeURIComponent(host);
  return `postgres://${user ? `${encodeURIComponent(user)}@` : ''}${place}${port ? `:${port}` : ''}/${encodeURIComponent(dbname)}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}

/** For a message that may quote what the user typed. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(postgres(?:ql)?:\/\/?[^:\s]*):[^\n]*@/gi, '$1@')
    .replace(/\b(password\s*=\s*)('[^']*'|[^&\s'"]*)/gi, '$1…');
}

/** Whether a URL has a password in it, or one that is still being typed and so has no @ behind it yet. */
export function mayHavePassword(text: string): boolean {
  return withoutPasswords(text) !== text || /\/\/[^:/[]*:(?!\d+[/?])[^@]+$/.test(text.replace(/\/\/[^:/]*@/, '//@/'));
}

/** A password that is pasted as it is may have a bare % in it. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
