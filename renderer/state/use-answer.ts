import { useEffect, useEffectEvent, useState } from 'react';
import type { Failure } from '../../shared/messages/failure';
import { failureOf } from '../ipc/connection';

export interface Answer<T> {
  /** The latest answer, which stays while the next is on its way. */
  readonly value?: T;
  readonly failure?: Failure;
  readonly isCurrent: boolean;
}

/** Asks again whenever `key` changes, after it has rested for `delayMs`. A late answer to an old question is dropped. */
export function useAnswer<T>(key: unknown, question: () => Promise<T> | undefined, delayMs = 0): Answer<T> {
  const text = JSON.stringify(key);
  const [state, setState] = useState<{ text?: string; value?: T; failure?: Failure }>({});
  const put = useEffectEvent(question);
  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(() => {
      Promise.resolve(put()).then(
        (value) => isWanted && setState({ text, value }),
        (error: unknown) => isWanted && setState({ text, failure: failureOf(error) }),
      );
    }, delayMs);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [text, delayMs]);
  return { value: state.value, failure: state.failure, isCurrent: state.text === text };
}
