import type { Failure } from '../../shared/protocol/messages/failure';
import { type Caller, outputOf, Refusal, type Reply, RpcClient } from '../../shared/protocol/messages/rpc';
import type { Bridge, DocumentApi, DocumentEvents, ShellApi, ShellEvents } from '../../shared/protocol/requests';

declare global {
  interface Window {
    readonly rowhouse: Bridge;
  }
}

type Listeners<Events> = { [E in keyof Events]: (payload: Events[E]) => void };

const GONE: Failure = { kind: 'Cancelled', message: 'The document is not connected.' };

let client: RpcClient<DocumentApi, DocumentEvents> | undefined;

export const IS_MAC = window.rowhouse.platform === 'darwin';

/** Asks the main process. */
export const shell: Caller<ShellApi> = async (method, input) =>
  outputOf((await window.rowhouse.request(method, input)) as Reply);

/** Asks the document's process. */
export const ask: Caller<DocumentApi> = (method, input) =>
  client ? client.call(method, input) : Promise.reject(new Refusal(GONE));

/** @param onConnect Called when a document's process takes the place of any earlier one. */
export function listen(
  toShell: Listeners<ShellEvents>,
  toDocument: Listeners<DocumentEvents>,
  onConnect: () => void,
): void {
  window.rowhouse.listen((event, payload) => toShell[event as keyof ShellEvents](payload as never));
  window.addEventListener('message', ({ source, data, ports: [port] }) => {
    if (source !== window || data !== 'document-port') return;
    client?.end(GONE);
    client = new RpcClient(
      {
        post: (message) => port.postMessage(message),
        listen: (listener) => {
          port.onmessage = (event) => listener(event.data);
        },
      },
      toDocument,
    );
    onConnect();
  });
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Refusal) return error.failure;
  void window.rowhouse.request('logFault', {
    text: String((error as Error | undefined)?.stack ?? error).slice(0, 20_000),
  });
  return {
    kind: 'Bug',
    message: `Rowhouse met a fault of its own. Your work is still open, and the Help menu shows the log. ${String(error)}`,
  };
}
