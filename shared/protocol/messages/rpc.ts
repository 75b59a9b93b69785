import type { Failure } from './failure';

/** One end of a channel between two processes. */
export interface Port {
  post(message: unknown): void;
  listen(listener: (message: unknown) => void): void;
}

/** The requests that one side answers, as functions of one argument. */
export type Api = Record<string, (input: never) => unknown>;
export type Handlers<A extends Api> = {
  [M in keyof A]: (input: Parameters<A[M]>[0]) => ReturnType<A[M]> | Promise<ReturnType<A[M]>>;
};
export type Caller<A extends Api> = <M extends keyof A & string>(
  method: M,
  input: Parameters<A[M]>[0],
) => Promise<ReturnType<A[M]>>;

export type Reply = { readonly output: unknown } | { readonly failure: Failure };

type Message =
  | { readonly id: number; readonly method: string; readonly input: unknown }
  | ({ readonly id: number } & Reply)
  | { readonly event: string; readonly payload: unknown };

/** What a call is rejected with when the other side refuses it. */
export class Refusal extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function outputOf<T>(reply: Reply): T {
  if ('failure' in reply) throw new Refusal(reply.failure);
  return reply.output as T;
}

/** The asking side of a channel. */
export class RpcClient<A extends Api, Events> {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private lastId = 0;
  private ended: Failure | undefined;

  constructor(
    private readonly port: Port,
    listeners: { [E in keyof Events]: (payload: Events[E]) => void },
  ) {
    port.listen((given) => {
      const message = given as Message;
      if ('event' in message) return listeners[message.event as keyof Events](message.payload as never);
      this.waiting.get(message.id)?.(message as Reply);
      this.waiting.delete(message.id);
    });
  }

  readonly call: Caller<A> = async (method, input) => {
    if (this.ended) throw new Refusal(this.ended);
    const id = ++this.lastId;
    const reply = new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    this.port.post({ id, method, input });
    return outputOf(await reply);
  };

  /** Fails the calls that will now never be answered. */
  end(failure: Failure): void {
    this.ended = failure;
    for (const resolve of this.waiting.values()) resolve({ failure });
    this.waiting.clear();
  }
}

export type Emit<Events> = <E extends keyof Events>(event: E, payload: Events[E]) => void;

/** The answering side. Returns the function that sends events. */
export function serve<Events>(port: Port, answer: (method: string, input: unknown) => Promise<Reply>): Emit<Events> {
  port.listen((given) => {
    const { id, method, input } = (given ?? {}) as { id?: unknown; method?: unknown; input?: unknown };
    if (typeof id === 'number' && typeof method === 'string')
      void answer(method, input).then((reply) => port.post({ id, ...reply }));
  });
  return (event, payload) => port.post({ event, payload });
}
