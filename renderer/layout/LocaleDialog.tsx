import { type ReactNode, useState } from 'react';
import { shell } from '../ipc/connection';
import { useApp } from '../state/app-state';
import { type Close, showOverlay } from '../state/overlays';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { SelectField } from '../ui/fields';

const LOCALES =
  'en-US en-GB en-IN de-DE de-CH fr-FR es-ES es-MX it-IT nl-NL pt-BR pl-PL cs-CZ sv-SE tr-TR ru-RU ja-JP zh-CN ko-KR'.split(
    ' ',
  );

export function showLocaleDialog(): Promise<void> {
  return showOverlay((close) => <LocaleDialog close={close} />);
}

function described(locale: string): string {
  const name = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' }).of(locale);
  return `${name}: ${(1234.5).toLocaleString(locale)} and ${new Date(2025, 11, 31).toLocaleDateString(locale)}`;
}

function LocaleDialog({ close }: { close: Close<void> }): ReactNode {
  const { system = 'en-US', chosen = '' } = useApp((state) => state.shell?.locale) ?? {};
  const [locale, setLocale] = useState(chosen);
  const { failure, submit } = useSubmit();
  return (
    <Dialog
      title="Numbers and dates"
      onClose={close}
      onSubmit={() => submit(() => shell('setLocale', { locale }).then(() => close()))}
      submitLabel="Apply"
    >
      <SelectField
        label="I type them as in"
        value={locale}
        choices={[['', `The system, ${described(system)}`], ...LOCALES.map((one) => [one, described(one)] as const)]}
        onChange={setLocale}
      />
      <p className="quiet">
        This settles what 1,200 and 3/4/2025 mean when you type or paste them. It has no effect on how a file is read.
      </p>
      <FailureNote failure={failure} />
    </Dialog>
  );
}
