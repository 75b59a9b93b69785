import { ArgumentError } from '../../values/errors';

/** A connection URL's parts, under libpq's names: host, port, dbname, user, password, sslmode and so on. */
export type ServerSettings = Readonly<Record<string, string | undefined>>;

/** The start of a URL that leaves out its host. libpq allows that even beside a user or a port, and `URL` does not. */
const UP_TO_MISSING_HOST = /^\w+:\/\/(?:[^/?]*@)?(?=(?::\d*)?(?:[/?]|$))/;
const NO_HOST = 'no-host.invalid';

export function isServerUrl(text: string): boolean {
  return /^postgres(?:ql)?:\/\//i.test(text);
}

/** The refusal never quotes the URL, which may hold a password. */
export function parseServerUrl(text: string): ServerSettings {
  try {
    return settingsOf(new URL(text.trim().replace(UP_TO_MISSING_HOST, `$&${NO_HOST}`)));
  } catch {
    throw new ArgumentError(
      'That is not a URL such as postgres://user@host:5432/database. In a password, write / as %2F, ? as %3F, # as %23 and % as %25.',
    );
  }
}

function settingsOf(url: URL): ServerSettings {
  // A bare /, ? or # in a password ends the host early, and pieces of the password would pass for other settings.
  const isMisread = url.href.includes('#') || (url.pathname || url.search).includes('@');
  if (isMisread || !isServerUrl(url.href)) throw new URIError();
  const parts = [
    ['user', url.username],
    ['password', url.password],
    ['host', url.hostname === NO_HOST ? '' : url.hostname.replace(/^\[|\]$/g, '')],
    ['port', url.port],
    ['dbname', url.pathname.slice(1)],
    ...queryOf(url),
  ];
  return Object.fromEntries(parts.filter(([, text]) => text).map(([name, text]) => [name, decodeURIComponent(text)]));
}

/** Not by `searchParams`, which reads + as a space. A name without a value is a flag, as `?readonly` is. */
function queryOf({ search }: URL): string[][] {
  const pairs = search.slice(1).split('&').filter(Boolean);
  return pairs.map((pair) => {
    const [name, text = 'true'] = pair.replace(/^readonly=$/, 'readonly').split(/=(.*)/);
    return [name, text];
  });
}

/** The URL of some settings, always without the password. */
export function serverUrl(settings: ServerSettings): string {
  const { user, host = '', port, dbname = '', password: _password, ...others } = settings;
  const isIpv6 = /^[\da-f]*:[\da-f:.]+$/i.test(host);
  const pairs = Object.entries(others).flatMap(([name, text]) => (text ? `${name}=${encodeURIComponent(text)}` : []));
  return [
    'postgres://',
    user ? `${encodeURIComponent(user)}@` : '',
    isIpv6 ? `[${host}]` : encodeURIComponent(host),
    port ? `:${port}` : '',
    `/${encodeURIComponent(dbname)}`,
    pairs.length > 0 ? `?${pairs.join('&')}` : '',
  ].join('');
}

/** Hides passwords in any text that may quote what the user typed, even a URL that cannot be parsed. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(postgres(?:ql)?:\/\/?[^:\s]*):[^\n]*@/gi, '$1@')
    .replace(/\b(password\s*=\s*)('[^']*'|[^&\s'"]*)/gi, '$1…');
}

/** Whether a URL has a password in it, or a password that is still being typed and so has no @ behind it yet. */
export function mayHavePassword(text: string): boolean {
  return withoutPasswords(text) !== text || /\/\/[^:/[]*:(?!\d+[/?])[^@]+$/.test(text.replace(/\/\/[^:/]*@/, '//@/'));
}
