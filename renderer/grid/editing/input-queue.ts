import { failureOf } from '../../ipc/connection';
import { inBackground, notifyFailure } from '../../state/notices';
import { finishTyping, setTyping, type Typing } from '../../state/unfinished';

export type Keystroke = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey' | 'altKey'>;

/** The editor whose input is queued. */
interface InputTarget extends Typing {
  focus(): void;
  /** Does what a key would have done when it was pressed. */
  replay(stroke: Keystroke): void;
  /** Called when a task starts, and when it has ended and its keys are replayed. */
  busyChanged(): void;
}

const MODIFIER_KEYS = ['Shift', 'Control', 'Alt', 'Meta'];

/** Holds back keys and clicks while the document is answering, and replays them in order, so that quick typing loses nothing. */
export class InputQueue {
  private task: Promise<void> | undefined;
  /** Keys pressed during the task. They are older than all that is held. */
  private keysAfterTask: Keystroke[] = [];
  /** Keys and clicks behind a click or an action that will move the selection. Undefined if there is none. */
  private held: (Keystroke | (() => void))[] | undefined;
  private pendingClick: Promise<void> | undefined;
  /** The keys behind a pending click are typing too, which a save must not overtake. */
  private readonly heldTyping: Typing = {
    finish: async () => {
      while (this.pendingClick) await this.pendingClick;
      return this.target.finish();
    },
  };

  constructor(private readonly target: InputTarget) {}

  get isBusy(): boolean {
    return this.task !== undefined;
  }

  get lastKeyAfterTask(): Keystroke | undefined {
    return this.keysAfterTask.at(-1);
  }

  /** Queues a key if it has to wait, and returns whether it did. Shortcuts never wait. */
  defer(stroke: Keystroke): boolean {
    const queue = this.held ?? (this.task && this.keysAfterTask);
    const isShortcut = (stroke.ctrlKey || stroke.metaKey || stroke.altKey) && stroke.key.length === 1;
    if (!queue || isShortcut || MODIFIER_KEYS.includes(stroke.key)) return false;
    queue.push(stroke);
    return true;
  }

  /** Runs a read or a write of a cell. Keys wait until it has ended. */
  run(task: () => Promise<void>): void {
    this.task = task()
      .catch((error: unknown) => notifyFailure(failureOf(error)))
      .then(() => {
        this.task = undefined;
        this.replayKeysAfterTask();
        this.target.busyChanged();
      });
    this.target.busyChanged();
  }

  /** Resolves when no task is left, counting those that replayed keys start. */
  async idle(): Promise<void> {
    while (this.task) await this.task;
  }

  /** After a refusal, the keys that were meant for the next cell have no place. Escape still gives up the edit. */
  dropKeysAfterTask(): void {
    this.keysAfterTask = this.keysAfterTask.filter(({ key }) => key === 'Escape');
  }

  /** Keys and clicks from now on wait until `work` has ended. They are dropped if it fails or gives false. */
  async holdUntil(work: Promise<unknown>): Promise<void> {
    if (this.held) return;
    this.held = [];
    const { held } = this;
    const outcome = await work.catch(() => false);
    this.held = undefined;
    if (outcome === false) return;
    for (const entry of held) {
      if (typeof entry === 'function') entry();
      else this.target.replay(entry);
    }
  }

  /** A click waits for the last entry to be written. What is typed meanwhile is meant for the clicked cell, and waits too. */
  clickInTurn(click: () => void, finishEarlier = finishTyping): void {
    if (this.held) {
      this.held.push(() => this.clickInTurn(click, () => this.target.finish()));
      return;
    }
    const clicked = finishEarlier().then((isFinished) => isFinished && click());
    inBackground(clicked);
    this.target.focus();
    setTyping(this.heldTyping, true);
    const turn = this.holdUntil(clicked).then(() => {
      if (this.pendingClick !== turn) return;
      this.pendingClick = undefined;
      setTyping(this.heldTyping, false);
    });
    this.pendingClick = turn;
  }

  private replayKeysAfterTask(): void {
    // These keys came before the held click, so they must not be queued behind it.
    const { held } = this;
    this.held = undefined;
    while (!this.task && this.keysAfterTask.length > 0) this.target.replay(this.keysAfterTask.shift() as Keystroke);
    this.held = held;
  }
}
