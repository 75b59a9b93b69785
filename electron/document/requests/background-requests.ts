import { setImmediate } from 'node:timers/promises';
import type { Handlers } from '../../../shared/protocol/messages/rpc';
import { summarySheet } from '../../../shared/protocol/messages/summary-sheet';
import type { Steps } from '../../../shared/pages/summaries/steps';
import { tally } from '../../../shared/pages/summaries/tally';
import type { DocumentApi } from '../../../shared/protocol/requests';
import { CancelledError } from '../../files/job';
import type { OpenDocument } from '../open-document';
import { totalsOf } from '../views/totals';

export type BackgroundRequest = 'summary' | 'totals';

/** The longest that an edit waits for them, give or take a step. */
const TURN_MS = 4;

/** Summaries and totals are worked out between other requests. One is given up when the document changes, since the window then asks again. */
export function backgroundRequests(
  current: () => OpenDocument,
  busy: <T>(label: string, work: () => T) => T,
): Handlers<Pick<DocumentApi, BackgroundRequest>> {
  const inTurns = async <T>(steps: Steps<T>): Promise<T> => {
    const { revision } = current();
    for (let end = performance.now() + TURN_MS; ;) {
      const { done, value } = steps.next();
      if (done) return value;
      if (performance.now() < end) continue;
      await setImmediate();
      if (current().revision !== revision) throw new CancelledError();
      end = performance.now() + TURN_MS;
    }
  };
  return {
    summary: async ({ summary, mostCells }) =>
      inTurns(summarySheet(await inTurns(tally(current().set, summary)), mostCells)),
    totals({ view, totals }) {
      const { table, rows } = busy('Sorting and filtering', () => current().views.get(view));
      return inTurns(totalsOf(table, totals, rows));
    },
  };
}
