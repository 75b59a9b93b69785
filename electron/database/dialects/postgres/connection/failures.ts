import { DataError } from '../../../../../shared/values/errors';
import { quoted } from '../../../../../shared/values/wording';
import { KeyViolation, ConnectionLostError, PasswordError } from '../../../adapter/errors';
import type { Address } from './address';

/** An error as the driver or the system reports it. */
type Failure = Error & { code?: string; severity?: string; detail?: string };

/** No row is to blame, and trying each by itself would only wait again. */
export class BusyError extends DataError {}

/** The driver gives this error no code, so its message is all that tells it. */
function lacksTls({ message }: Failure): boolean {
  return message === 'The server does not support SSL connections';
}

/** Whether a connection without encryption may succeed where this one failed. 28000 is a refusal by pg_hba.conf. */
export function mayBeDueToTls(error: unknown): boolean {
  return lacksTls(error as Failure) || (error as Failure).code === '28000';
}

export function connectFailure(error: unknown, { host, port, user, dbname }: Address): DataError {
  if (error instanceof DataError) return error;
  const { code = '', message, severity } = error as Failure;
  const place = `${host}, port ${port}`;
  if (code === '28P01')
    return new PasswordError(`The password for ${quoted(user)} is wrong, or there is no such user.`);
  if (code === '3D000') return new DataError(`The server at ${place} has no database ${quoted(dbname)}.`);
  if (code === '42501') return new DataError(`${quoted(user)} has no right to connect to ${quoted(dbname)}.`);
  if (code.startsWith('28'))
    return new DataError(`The server does not let ${quoted(user)} in from here: ${sentence(message)}`);
  if (/^(ENOTFOUND|EAI_)/.test(code))
    return new ConnectionLostError(`There is no host named ${quoted(host)}. Check its spelling, and the network.`);
  if (lacksTls(error as Failure))
    return new DataError(
      `The server at ${place} does not offer encryption. If you trust the network, set sslmode to prefer or disable.`,
    );
  if (/CERT|SIGNATURE/.test(code))
    return new DataError(
      `The certificate of ${host} cannot be trusted: ${sentence(message)} Name its authority's file in sslrootcert, or set sslmode to require, which encrypts without checking.`,
    );
  if (severity) return new ConnectionLostError(`The server at ${place} takes no connection now: ${sentence(message)}`);
  return new ConnectionLostError(`No PostgreSQL server answers at ${place}. Check both, and that it is running.`);
}

export function statementFailure(error: unknown, { host, user }: Address): DataError {
  const { code = '', message, severity, detail } = error as Failure;
  if (!severity || /^(57P0|08)/.test(code) || severity === 'FATAL')
    return new ConnectionLostError(`The connection to ${host} was lost.`);
  const text = [message, detail].flatMap((part) => (part ? sentence(part) : [])).join(' ');
  if (code === '23505' || code === '23P01') return new KeyViolation(text, 'unique');
  if (code === '23503' || code === '23001') return new KeyViolation(text, 'foreignKey');
  if (code === '42501') return new DataError(`${quoted(user)} has no right to do that. ${text}`);
  if (code === '55P03')
    return new BusyError('Someone else is holding a lock on those rows. Try again when they have finished.');
  if (code.startsWith('40')) return new BusyError('Someone else was writing the same rows at that moment. Try again.');
  return code === '57014' ? new BusyError(text) : new DataError(text);
}

function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');
}
