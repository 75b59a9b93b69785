import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { toolPath } from '../../../e2e/testing/tools';
import { freePort, OWNER, PASSWORD } from './postgres-server';

/** Starts PgBouncer in transaction mode for one test, and returns the URL of a database behind it. */
export async function pooled(server, database) {
  const port = await freePort();
  const users = path.join(server.folder, `users-${port}.txt`);
  const settings = path.join(server.folder, `pgbouncer-${port}.ini`);
  fs.writeFileSync(users, `"ann" "${PASSWORD}"\n`);
  const lines = [
    '[databases]',
    `* = host=127.0.0.1 port=${server.port}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = scram-sha-256',
    `auth_file = ${users}`,
    'pool_mode = transaction',
    // So that every client gets the same connection to the server.
    'default_pool_size = 1',
    // Nobody reads its log once it is up.
    'log_connections = 0',
    'log_disconnections = 0',
  ];
  fs.writeFileSync(settings, `${lines.join('\n')}\n`);
  const child = spawn(toolPath('pgbouncer'), [settings], { ...OWNER, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  const log = [];
  for await (const line of createInterface(child.stderr)) {
    if (line.includes('process up')) return server.url(database).replace(`:${server.port}/`, `:${port}/`);
    log.push(line);
  }
  throw new Error(`PgBouncer did not start: ${log.join('\n')}`);
}
