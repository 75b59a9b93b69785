import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import { toolPath } from '../../../e2e/testing/tools';

export const PASSWORD = 'op@n:sesame/1';
const NOBODY = 65_534;
/** PostgreSQL and PgBouncer refuse to run as root. */
export const OWNER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

export async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A real server on the loopback address, in a folder of its own that `stop` removes. */
export class PostgresServer {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-postgres-'));
  data = path.join(this.folder, 'data');
  databases = 0;
  port = 0;
  child!: ChildProcess;

  constructor(readonly programs: string) {}

  static async start(
    settings: Record<string, string> = {},
    tool: 'postgres' | 'postgres18' = 'postgres',
  ): Promise<PostgresServer> {
    const server = new PostgresServer(path.dirname(toolPath(tool)));
    const { folder, data } = server;
    fs.writeFileSync(path.join(folder, 'password'), PASSWORD);
    if (OWNER.uid) fs.chownSync(folder, OWNER.uid, OWNER.gid);
    const options = [
      '-D',
      data,
      '-U',
      'ann',
      '-A',
      'scram-sha-256',
      '--pwfile',
      'password',
      '-E',
      'UTF8',
      '--no-locale',
      '--no-sync',
    ];
    execFileSync(path.join(server.programs, 'initdb'), options, { ...OWNER, cwd: folder, stdio: 'pipe' });
    server.port = await freePort();
    const all = {
      listen_addresses: '127.0.0.1',
      port: server.port,
      unix_socket_directories: '',
      fsync: 'off',
      timezone: 'Asia/Kolkata',
      ...settings,
    };
    fs.appendFileSync(
      path.join(data, 'postgresql.conf'),
      Object.entries(all)
        .map(([name, value]) => `${name} = '${value}'\n`)
        .join(''),
    );
    await server.run();
    return server;
  }

  async run(): Promise<void> {
    this.child = spawn(path.join(this.programs, 'postgres'), ['-D', this.data], {
      ...OWNER,
      cwd: this.folder,
      stdio: 'ignore',
      env: { ...process.env, HOME: this.folder },
    });
    for (let tries = 0; ; tries++) {
      const client = await this.client('postgres').catch((error: unknown) => {
        if (tries === 300) throw error;
      });
      if (client) return client.end();
      await setTimeout(50);
    }
  }

  /** With no shutdown, so that the next start is a recovery from a crash. */
  async kill(): Promise<void> {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.child.kill('SIGQUIT');
    await once(this.child, 'exit');
  }

  async stop(): Promise<void> {
    await this.kill();
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  url(database: string, user = 'ann', password = PASSWORD): string {
    return `postgres://${user}${password && `:${encodeURIComponent(password)}`}@127.0.0.1:${this.port}/${database}`;
  }

  async client(database: string): Promise<pg.Client> {
    const client = new pg.Client({
      connectionString: this.url(database),
      types: { getTypeParser: () => (text: string) => text },
    });
    await client.on('error', () => undefined).connect();
    return client;
  }

  /** The lines that psql prints. */
  psql(url: string, sql: string): string[] {
    const options = ['--no-psqlrc', '--quiet', '--no-align', '--tuples-only', '-v', 'ON_ERROR_STOP=1', '-c', sql, url];
    const output = execFileSync(path.join(this.programs, 'psql'), options, { encoding: 'utf8', stdio: 'pipe' });
    return output.split(/\r?\n/).slice(0, -1);
  }

  /** A new database, and the driver's own client for it, whose `ask` gives lines as psql would. */
  async database(sql = ''): Promise<{ name: string; url: string; ask: (sql: string) => Promise<string[]> }> {
    const name = `test${++this.databases}`;
    const admin = await this.client('postgres');
    await admin.query(`CREATE DATABASE ${name}`).finally(() => admin.end());
    const ask = async (text: string): Promise<string[]> => {
      const client = await this.client(name);
      const results = await client.query({ text, rowMode: 'array' }).finally(() => client.end());
      return [results].flat().flatMap(({ rows }) => rows.map((row) => row.join('|')));
    };
    if (sql) await ask(sql);
    return { name, url: this.url(name), ask };
  }
}
