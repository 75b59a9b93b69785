import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { parseServerUrl } from '../../../../../shared/protocol/messages/server-url';
import { ArgumentError, DataError } from '../../../../../shared/values/errors';
import { quoted } from '../../../../../shared/values/wording';

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;

const CHANNEL_BINDINGS = ['disable', 'prefer', 'require'];
/** Variables with which libpq checks the server, and which Rowhouse cannot honour. */
const UNSUPPORTED_CHECKS = ['PGREQUIREAUTH', 'PGREQUIREPEER', 'PGSSLCRL', 'PGSSLCRLDIR'];

/** Each setting of a URL, with the variable of libpq's that stands in for it. `readonly` is Rowhouse's own. */
const VARIABLES = {
  host: 'PGHOST',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  channel_binding: 'PGCHANNELBINDING',
  readonly: '',
};
type Setting = keyof typeof VARIABLES;

export type Address = Partial<Record<Setting, string>> &
  Record<'host' | 'port' | 'dbname' | 'user', string> & { sslmode: (typeof SSL_MODES)[number] };

/** What a URL leaves out comes from the environment, and then from libpq's defaults. */
export function addressOf(url: string, environment = process.env): Address {
  const given = parseServerUrl(url);
  if (Object.keys(given).some((name) => !Object.hasOwn(VARIABLES, name)))
    throw new ArgumentError(
      `The URL has a setting that Rowhouse does not know. It knows ${Object.keys(VARIABLES).join(', ')}.`,
    );
  if (environment.PGSERVICE && !given.host)
    throw new ArgumentError(
      'Rowhouse does not read the service file that PGSERVICE points to. Give the host in the URL.',
    );
  const demand =
    environment.PGGSSENCMODE === 'require' ? 'PGGSSENCMODE' : UNSUPPORTED_CHECKS.find((name) => environment[name]);
  if (demand)
    throw new ArgumentError(`Rowhouse cannot make the check that ${demand} asks for. Unset it to connect without.`);
  const entries = Object.entries(VARIABLES).map(([name, variable]) => [
    name,
    given[name] ?? (environment[variable] || undefined),
  ]);
  const settings = Object.fromEntries(entries) as Partial<Record<Setting, string>>;
  const { host = 'localhost', port = '5432', user = os.userInfo().username, dbname = user } = settings;
  const isLocal = /^(\/|localhost$|127(\.\d+){3}$|::1$)/i.test(host);
  const sslmode = SSL_MODES.find((mode) => mode === (settings.sslmode ?? (isLocal ? 'prefer' : 'verify-full')));
  if (!sslmode) throw new ArgumentError(`sslmode must be one of ${SSL_MODES.join(', ')}.`);
  if (!CHANNEL_BINDINGS.includes(settings.channel_binding ?? 'prefer'))
    throw new ArgumentError(`channel_binding must be one of ${CHANNEL_BINDINGS.join(', ')}.`);
  if (!(Number(port) > 0 && Number(port) < 65_536))
    throw new ArgumentError('The port must be a number from 1 to 65535.');
  return { ...settings, host, port, user, dbname, sslmode };
}

export function isReadOnly({ readonly }: Address): boolean {
  return readonly !== undefined && !/^(false|no|off|0)$/i.test(readonly);
}

export function tlsOptions({ sslmode, host, sslrootcert, sslcert, sslkey }: Address): ConnectionOptions | false {
  if (sslmode === 'disable' || host.startsWith('/')) return false;
  const ca = sslrootcert === 'system' ? undefined : contentOf(sslrootcert, 'root.crt');
  return {
    ca,
    cert: contentOf(sslcert, 'postgresql.crt'),
    key: contentOf(sslkey, 'postgresql.key'),
    // As in libpq, a root certificate makes `require` check the chain.
    rejectUnauthorized: sslmode.startsWith('verify') || (sslmode === 'require' && !!ca),
    ...(sslmode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  };
}

function contentOf(file: string | undefined, usual: string): Buffer | undefined {
  const folder = process.env.APPDATA
    ? path.join(process.env.APPDATA, 'postgresql')
    : path.join(os.homedir(), '.postgresql');
  try {
    return fs.readFileSync(file ?? path.join(folder, usual));
  } catch {
    if (file) throw new DataError(`The certificate or key ${quoted(file)} cannot be read.`);
    return undefined;
  }
}

/** From `.pgpass`, or from the file that PGPASSFILE names. */
export function filedPassword({ host, port, dbname, user }: Address): Promise<string | undefined> {
  const lookUp = createRequire(import.meta.url)('pgpass') as (
    wanted: object,
    done: (password?: string) => void,
  ) => void;
  return new Promise((resolve) =>
    lookUp({ host: host.startsWith('/') ? 'localhost' : host, port, database: dbname, user }, resolve),
  );
}
