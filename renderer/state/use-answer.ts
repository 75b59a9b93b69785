import { useEffect, useEffectEvent, useState } from 'react';
import type { Failure } from '../../shared/protocol/messages/failure';
import { failureOf } from '../ipc/connection';

export interface Answer<T> {
  /** The latest answer, which stays while the next is on its way. */
  readonly value?: T;
  readonly failure?: Failure;
  readonly isCurrent: boolean;
}

/** Asks again whenever `key` changes, after it has rested for `delayMs`. A late answer to an old question is dropped.
 * @param keeps The last answer stays when the document gives a question up. */
export function useAnswer<T>(
  key: unknown,
  question: () => Promise<T> | undefined,
  delayMs = 0,
  keeps = false,
): Answer<T> {
  const text = JSON.stringify(key);
  const [state, setState] = useState<{ text?: string; value?: T; failure?: Failure }>({});
  const put = useEffectEvent(question);
  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(() => {
      Promise.resolve(put()).then(
        (value) => isWanted && setState({ text, value }),
        (error: unknown) => {
          const failure = failureOf(error);
          if (isWanted)
            setState(({ value }) => ({
              text,
              failure,
              value: failure.kind === 'Cancelled' && keeps ? value : undefined,
            }));
        },
      );
    }, delayMs);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [text, delayMs, keeps]);
  return { value: state.value, failure: state.failure, isCurrent: state.text === text };
}
