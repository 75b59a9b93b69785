import { type ReactNode, useState } from 'react';
import {
  isServerUrl,
  mayHavePassword,
  parseServerUrl,
  type ServerSettings,
  serverUrl,
} from '../../shared/protocol/messages/server-url';
import { ask, shell } from '../ipc/connection';
import { type Close, showOverlay } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Checkbox, type Choice, SelectField, TextField } from '../ui/fields';
import { Notes } from './Notes';

type Purpose = 'open' | 'use' | 'export';

const TEXTS: Record<Purpose, { title: string; submitLabel: string }> = {
  open: { title: 'Connect to PostgreSQL', submitLabel: 'Connect' },
  use: { title: 'The PostgreSQL database of this document', submitLabel: 'Connect' },
  export: { title: 'Export all tables to PostgreSQL, as new tables', submitLabel: 'Export' },
};
const ENCRYPTIONS: Choice<string>[] = [
  ['', 'Verified, unless on this computer'],
  ['verify-full', 'Verify the certificate and host (verify-full)'],
  ['verify-ca', 'Verify the certificate (verify-ca)'],
  ['require', 'Encrypt without verifying (require)'],
  ['prefer', 'Encrypt if it can (prefer)'],
  ['disable', 'None (disable)'],
];

/** Returns true if the connection was made, and false if the user cancelled. */
export async function askToConnect(purpose: Purpose, url = ''): Promise<boolean> {
  return !!(await showOverlay<true>((close) => <ConnectDialog purpose={purpose} url={url} close={close} />));
}

function ConnectDialog({ purpose, url, close }: { purpose: Purpose; url: string; close: Close<true> }): ReactNode {
  const [settings, setSettings] = useState<ServerSettings>(() => settingsIn(url) ?? {});
  const [typed, setTyped] = useState<string>();
  const [remembers, setRemembers] = useState(false);
  const { failure, isBusy, submit } = useSubmit();
  const { value: canRemember } = useAnswer(null, () => shell('canRememberPasswords', {}));
  const { value: notes = [] } = useAnswer(purpose, () =>
    purpose === 'export' ? ask('previewExportToDatabase', {}) : undefined,
  );
  const change = (changes: ServerSettings): void => {
    setSettings({ ...settings, ...changes });
    setTyped(undefined);
  };
  const withUrl = (text = ''): ServerSettings | undefined => {
    const found = settingsIn(text);
    return found && { password: settings.password, ...found };
  };
  const isBlank = Object.entries(settings).every(([name, text]) => !text || name === 'password');
  const shownUrl = typed ?? (isBlank ? '' : serverUrl(settings));
  const takeUrl = (text: string): void => {
    const found = withUrl(text);
    const isPasted = Math.abs(text.length - shownUrl.length) > 1;
    // A part of a password that is being typed could pass for the host or the port.
    if (found && (isPasted || !mayHavePassword(text))) setSettings(found);
    // A pasted password moves to its own field.
    setTyped(isPasted && settingsIn(text)?.password ? undefined : text);
  };
  const endTyping = (): void => {
    const found = withUrl(typed);
    if (!found) return;
    setSettings(found);
    setTyped(undefined);
  };
  const field = (name: string, label: string, placeholder: string): ReactNode => (
    <TextField
      label={label}
      placeholder={placeholder}
      value={settings[name] ?? ''}
      onChange={(text) => change({ [name]: text.trim() })}
    />
  );
  const connect = async (): Promise<void> => {
    const wanted = withUrl(typed) ?? settings;
    await shell('connect', {
      url: typed && !settingsIn(typed) ? typed : serverUrl(wanted),
      password: wanted.password ?? '',
      remembers,
      purpose,
    });
    close(true);
  };
  return (
    <Dialog
      title={TEXTS[purpose].title}
      size="medium"
      onClose={close}
      onSubmit={() => submit(connect)}
      submitLabel={TEXTS[purpose].submitLabel}
      canSubmit={!isBusy}
    >
      <TextField
        label="URL"
        placeholder="Paste postgres://user@host/database, or fill in the fields"
        type={typed && mayHavePassword(typed) ? 'password' : 'text'}
        value={shownUrl}
        onChange={takeUrl}
        onBlur={endTyping}
      />
      <div className="field-row">
        {field('host', 'Host', 'localhost')}
        {field('port', 'Port', '5432')}
        {field('dbname', 'Database', "The user's name")}
      </div>
      <div className="field-row">
        {field('user', 'User', 'Your name on this computer')}
        <TextField
          label="Password"
          type="password"
          data-first={url ? true : undefined}
          placeholder="Or as remembered, or in .pgpass"
          value={settings.password ?? ''}
          onChange={(password) => change({ password })}
        />
      </div>
      <div className="field-row">
        <SelectField
          label="Encryption"
          value={settings.sslmode ?? ''}
          choices={ENCRYPTIONS}
          onChange={(sslmode) => change({ sslmode })}
        />
        {field('sslrootcert', 'Root certificate', 'A file, if not one of the usual authorities')}
      </div>
      <div className="check-row">
        {purpose !== 'export' && (
          <Checkbox
            label="Read-only"
            value={!!settings.readonly}
            onChange={(isOn) => change({ readonly: isOn ? 'true' : '' })}
          />
        )}
        <Checkbox
          label={`Remember the password${canRemember === false ? ' (this computer has no key store)' : ''}`}
          disabled={!canRemember}
          value={remembers}
          onChange={setRemembers}
        />
      </div>
      <Notes notes={notes} />
      <FailureNote failure={failure} />
    </Dialog>
  );
}

function settingsIn(text: string): ServerSettings | undefined {
  try {
    return isServerUrl(text.trim()) ? parseServerUrl(text) : undefined;
  } catch {
    return undefined;
  }
}
