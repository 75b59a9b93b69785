import { once } from 'node:events';
import { createRequire } from 'node:module';
import type * as Driver from 'pg';
import { quoted } from '../../../../../shared/values/wording';
import { ConnectionLostError, PasswordError } from '../../../adapter/errors';
import type { Statement, Stored } from '../../../adapter/provider';
import { type Address, filedPassword, isReadOnly, tlsOptions } from './address';
import { connectWithChannelBinding } from './channel-binding';
import { Exchange, type Field, type Row } from './exchange';
import { connectFailure, mayBeDueToTls, statementFailure } from './failures';

const BATCH_ROWS = 2000;
const CONNECT_SECONDS = 10;
/** These settings make the server give text that can be read back exactly. The time zone stays the server's, since defaults and triggers depend on it. */
const SETTINGS = {
  client_encoding: 'UTF8',
  DateStyle: 'ISO',
  IntervalStyle: 'postgres',
  extra_float_digits: '3',
  bytea_output: 'hex',
  standard_conforming_strings: 'on',
};

type Client = Driver.Client & { processID: number; secretKey: number };

export function statement(sql: string, ...parameters: Stored[]): Statement {
  return { sql, parameters };
}

/** One connection, made when it is first needed, and made again after a loss unless a transaction was under way. */
export class Session {
  private client: Promise<Client> | undefined;
  private isInTransaction = false;

  /** Applies the settings for one transaction only, since a pooler such as PgBouncer hands the server's connection to others after each. */
  private readonly settings: Statement;

  constructor(readonly address: Address) {
    const wanted = Object.entries({ ...SETTINGS, ...(isReadOnly(address) && { transaction_read_only: 'on' }) });
    const calls = wanted.map(([name, value]) => `set_config('${name}', '${value}', true)`);
    this.settings = statement(`SELECT ${calls.join(', ')}`);
  }

  async all(...statements: Statement[]): Promise<Row[][]> {
    return (await this.exchange(statements)).results;
  }

  async exchange(statements: readonly Statement[]): Promise<Pick<Exchange, 'results' | 'fields' | 'count'>> {
    return this.send(this.exchangeOf(statements));
  }

  /** The rows as they arrive. To stop early stops the server too. */
  async *stream(given: Statement, onFields?: (fields: readonly Field[]) => void): AsyncGenerator<Row[]> {
    const client = await this.connected();
    const exchange = client.query(this.exchangeOf([given]));
    const socket = client.connection.stream;
    const state = { isOver: false, wake: (): void => undefined };
    const ended = exchange.done.finally(() => {
      state.isOver = true;
      state.wake();
    });
    ended.catch(() => undefined);
    exchange.onRow = () => {
      if (exchange.results[0].length !== BATCH_ROWS) return;
      socket.pause();
      state.wake();
    };
    try {
      while (!state.isOver) {
        if (exchange.results[0].length < BATCH_ROWS)
          await new Promise<void>((resolve) => {
            state.wake = resolve;
          });
        if (state.isOver) break;
        socket.resume();
        yield exchange.results.splice(0, 1, [])[0];
      }
      await ended.catch((error: unknown) => this.fail(error));
      onFields?.(exchange.fields);
      yield exchange.results[0];
    } finally {
      // Rows that arrive until the server has stopped are dropped.
      exchange.onRow = () => {
        exchange.results[0].pop();
      };
      socket.resume();
      if (!state.isOver) await this.cancel().then(() => ended.catch(() => undefined));
    }
  }

  async transaction<T>(opening: readonly string[], work: () => Promise<T>): Promise<T> {
    await this.send(new Exchange([...opening.map((sql) => statement(sql)), this.settings]));
    this.isInTransaction = true;
    try {
      const result = await work();
      await this.all(statement('COMMIT'));
      return result;
    } catch (error) {
      // A rollback fails only if the connection is lost, and then the server rolls back by itself.
      await this.all(statement('ROLLBACK')).catch(() => this.close());
      throw error;
    } finally {
      this.isInTransaction = false;
    }
  }

  /** Stops the running statement. The protocol's request for that goes over another connection. */
  async cancel(): Promise<void> {
    const client = await this.client?.catch(() => undefined);
    if (!client) return;
    const { host, port } = this.address;
    const line = new (driver().Connection)() as Driver.Connection & {
      connect(port: number | string, host?: string): void;
      cancel(processId: number, secret: number): void;
    };
    line.on('connect', () => line.cancel(client.processID, client.secretKey));
    if (host.startsWith('/')) line.connect(`${host}/.s.PGSQL.${port}`);
    else line.connect(Number(port), host);
    await once(line, 'end', { signal: AbortSignal.timeout(CONNECT_SECONDS * 1000) }).catch(() =>
      client.connection.stream.destroy(),
    );
    line.on('error', () => undefined).stream.destroy();
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    await client?.then((own) => own.end()).catch(() => undefined);
  }

  /** Outside a transaction, an exchange is a transaction by itself and needs the settings. */
  private exchangeOf(statements: readonly Statement[]): Exchange {
    return new Exchange(statements, this.isInTransaction ? undefined : this.settings);
  }

  private async send(exchange: Exchange): Promise<Exchange> {
    (await this.connected()).query(exchange);
    await exchange.done.catch((error: unknown) => this.fail(error));
    return exchange;
  }

  private async fail(error: unknown): Promise<never> {
    const failure = statementFailure(error, this.address);
    if (failure instanceof ConnectionLostError) await this.close();
    throw failure;
  }

  private connected(): Promise<Client> {
    if (this.client) return this.client;
    if (this.isInTransaction) throw new ConnectionLostError(`The connection to ${this.address.host} was lost.`);
    const forget = (): void => {
      if (this.client === made) this.client = undefined;
    };
    const made: Promise<Client> = this.connectBySslMode(forget).catch((error: unknown) => {
      forget();
      throw connectFailure(error, this.address);
    });
    this.client = made;
    return made;
  }

  /** As in libpq, the modes `allow` and `prefer` go without encryption where the server takes none. */
  private async connectBySslMode(onLoss: () => void): Promise<Client> {
    const { address } = this;
    try {
      return await this.connect(address, onLoss);
    } catch (error) {
      if (!['allow', 'prefer'].includes(address.sslmode) || !mayBeDueToTls(error)) throw error;
      return this.connect({ ...address, sslmode: 'disable' }, onLoss);
    }
  }

  private async connect(address: Address, onLoss: () => void): Promise<Client> {
    const { host, port, dbname: database, user, options, application_name = 'Rowhouse' } = address;
    const password = async (): Promise<string> =>
      address.password ??
      (await filedPassword(address)) ??
      Promise.reject(new PasswordError(`The server asks for the password of ${quoted(user)}.`));
    const client = new (driver().Client)({
      host,
      database,
      user,
      password,
      options,
      application_name,
      port: Number(port),
      ssl: tlsOptions(address),
      keepAlive: true,
      enableChannelBinding: address.channel_binding !== 'disable',
      connectionTimeoutMillis: (Number(address.connect_timeout) || CONNECT_SECONDS) * 1000,
    } as Driver.ClientConfig) as Client;
    client.on('error', () => undefined);
    try {
      await (address.channel_binding === 'require' ? connectWithChannelBinding(client, host) : client.connect());
      return client.on('error', onLoss);
    } catch (error) {
      client.connection.stream.destroy();
      throw error;
    }
  }
}

/** Loaded only once a server is used. */
function driver(): typeof Driver {
  return createRequire(import.meta.url)('pg') as typeof Driver;
}
