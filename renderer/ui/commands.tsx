import { type ReactNode, useState } from 'react';
import type { CommandResult } from '../../shared/protocol/commands/command';
import type { Command, CommandInput } from '../../shared/protocol/commands/command-list';
import type { Failure } from '../../shared/protocol/messages/failure';
import { ask, failureOf } from '../ipc/connection';
import { goTo } from '../state/navigation';
import { dismissNotice, notify, notifyFailure } from '../state/notices';
import { type Close, showOverlay } from '../state/overlays';
import { Dialog } from './Dialog';
import { FailureNote } from './FailureNote';
import { TextField } from './fields';

/** Runs a command and shows how it went. Gives nothing if it was refused. */
export function runCommand(command: Command): Promise<CommandResult | undefined> {
  return showingOutcome(ask('run', command));
}

export async function showingOutcome(change: Promise<CommandResult>): Promise<CommandResult | undefined> {
  try {
    const result = await change;
    if (result.message) notify(result.message);
    else dismissNotice();
    return result;
  } catch (error) {
    showFailure(failureOf(error));
    return undefined;
  }
}

export function showFailure(failure: Failure): void {
  if (!failure.problems) return notifyFailure(failure);
  void showOverlay((close) => (
    <Dialog title="Some rows stand in the way" size="medium" onClose={close}>
      <FailureNote
        failure={failure}
        onPick={(problem) => {
          close();
          goTo(problem);
        }}
      />
    </Dialog>
  ));
}

/** For a dialog that stays open, with the reason, when what it submits is refused. */
export function useSubmit(): {
  failure: Failure | undefined;
  isBusy: boolean;
  submit: (work: () => Promise<unknown>) => void;
} {
  const [state, setState] = useState<{ failure?: Failure; isBusy: boolean }>({ isBusy: false });
  const submit = (work: () => Promise<unknown>): void => {
    if (state.isBusy) return;
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => {
        const failure = failureOf(error);
        setState({ isBusy: false, failure: failure.kind === 'Cancelled' ? undefined : failure });
      },
    );
  };
  return { failure: state.failure, isBusy: state.isBusy, submit };
}

export async function confirm(
  title: string,
  body: ReactNode,
  submitLabel: string,
  isDestructive = true,
): Promise<boolean> {
  const answer = await showOverlay<boolean>((close) => (
    <Dialog
      title={title}
      onClose={close}
      onSubmit={() => close(true)}
      submitLabel={submitLabel}
      isDestructive={isDestructive}
    >
      {body}
    </Dialog>
  ));
  return answer ?? false;
}

/** Rejects changes. If others depend on them, such as a new order's lines, the user is offered to reject those too. */
export async function rejectChanges(input: CommandInput<'rejectChanges'>): Promise<void> {
  const wider: Command = { name: 'rejectChanges', input: { ...input, withDependents: true } };
  try {
    await ask('run', { name: 'rejectChanges', input });
    dismissNotice();
  } catch (error) {
    const { message } = await ask('tryOut', { command: wider }).catch(() => ({ message: '' }));
    if (!message) return showFailure(failureOf(error));
    const body = <p>That cannot be rejected alone. It takes with it {message}.</p>;
    if (await confirm('Reject what depends on it too?', body, 'Reject them all')) await ask('run', wider);
  }
}

interface NameProps {
  title: string;
  label?: string;
  initial: string;
  submitLabel: string;
  apply: (name: string) => Promise<CommandResult>;
}

export function askName(props: NameProps): Promise<CommandResult | undefined> {
  return showOverlay<CommandResult>((close) => <NameDialog {...props} close={close} />);
}

function NameDialog({
  title,
  label = 'Name',
  initial,
  submitLabel,
  apply,
  close,
}: NameProps & { close: Close<CommandResult> }): ReactNode {
  const [name, setName] = useState(initial);
  const { failure, submit } = useSubmit();
  return (
    <Dialog
      title={title}
      onClose={close}
      onSubmit={() => submit(() => apply(name).then(close))}
      submitLabel={submitLabel}
      canSubmit={name.trim() !== ''}
    >
      <TextField label={label} value={name} onChange={setName} />
      <FailureNote failure={failure} />
    </Dialog>
  );
}
