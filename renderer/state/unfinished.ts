import { create } from 'zustand';
import type { View } from '../../shared/protocol/messages/view';
import { inBackground } from './notices';

/** A new row that is not valid yet. It waits in its grid, and is not part of the document. */
export interface Draft {
  readonly table: string;
  readonly parent: View['parent'];
  /** By column name. */
  readonly texts: ReadonlyMap<string, string | null>;
  /** By the id of a foreign key's column, the name of the parent that its text stands for. */
  readonly names: ReadonlyMap<number, string | undefined>;
  readonly before?: number;
  /** A parent that it names is to be added with it. */
  readonly addsParents?: boolean;
  /** Why it cannot be added as it is. */
  readonly reason: string;
}

/** Something being typed. `finish` puts it into the document, and gives false if it is refused. */
export interface Typing {
  /** @param takesFocus Whether a refusal brings the keyboard back to it. It does unless false. */
  finish(takesFocus?: boolean): Promise<boolean>;
}

interface Unfinished {
  readonly drafts: ReadonlyMap<string, Draft>;
  readonly typing: ReadonlySet<Typing>;
}

export const useUnfinished = create<Unfinished>(() => ({ drafts: new Map(), typing: new Set() }));

export function draftKey({ table, parent }: Pick<View, 'table' | 'parent'>): string {
  return JSON.stringify([table, parent?.relation, parent?.row]);
}

export function setDraft(key: string, draft: Draft | undefined): void {
  const drafts = new Map(useUnfinished.getState().drafts);
  if (draft) drafts.set(key, draft);
  else if (!drafts.delete(key)) return;
  useUnfinished.setState({ drafts });
}

export function setTyping(owner: Typing, isTyping: boolean): void {
  const typing = new Set(useUnfinished.getState().typing);
  if (typing.has(owner) === isTyping) return;
  if (isTyping) typing.add(owner);
  else typing.delete(owner);
  useUnfinished.setState({ typing });
}

/** Everything that acts on the document calls this first, so that a half-typed value is never lost. */
export async function finishTyping(): Promise<boolean> {
  for (const owner of useUnfinished.getState().typing) if (!(await owner.finish())) return false;
  return true;
}

/** Does `work` unless what was being typed is refused. */
export function afterTyping(work: () => unknown): void {
  inBackground(finishTyping().then((isFinished) => isFinished && work()));
}
