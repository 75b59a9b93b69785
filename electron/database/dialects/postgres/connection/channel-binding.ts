import { TLSSocket } from 'node:tls';
import type { Client } from 'pg';
import { DataError } from '../../../../../shared/values/errors';

const BINDING_MECHANISM = 'SCRAM-SHA-256-PLUS';

/**
 * Connects as libpq does with `channel_binding=require`. The driver only prefers binding, so the connection is cut
 * before it can answer any other request for a password.
 */
export async function connectWithChannelBinding(client: Client, host: string): Promise<void> {
  const { connection } = client;
  let isRefused = false;
  let isBound = false;
  const refuse = (): void => {
    isRefused = true;
    connection.stream.destroy();
  };
  connection.on('authenticationCleartextPassword', refuse);
  connection.on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!(connection.stream instanceof TLSSocket && mechanisms.includes(BINDING_MECHANISM))) refuse();
  });
  // The driver fails by itself if the server's proof in this message is wrong.
  connection.on('authenticationSASLFinal', () => {
    isBound = true;
  });
  try {
    await client.connect();
  } catch (error) {
    if (!isRefused) throw error;
  }
  if (isRefused || !isBound)
    throw new DataError(
      `The server at ${host} does not offer channel binding, which channel_binding=require demands. It needs encryption and a SCRAM password.`,
    );
}
