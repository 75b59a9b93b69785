import type { LucideIcon } from 'lucide-react';
import type { InputHTMLAttributes, ReactNode } from 'react';
import { type ActionId, ACTIONS } from '../../shared/protocol/actions';
import { runAction, shortcutOf } from '../state/action-registry';

interface FieldProps<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
  disabled?: boolean;
}

type InputProps = Omit<InputHTMLAttributes<HTMLInputElement>, 'value' | 'onChange'>;

export function TextField({ label, value, onChange, ...rest }: FieldProps<string> & InputProps): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <input type="text" value={value} onChange={({ target }) => onChange(target.value)} {...rest} />
    </label>
  );
}

export type Choice<T> = T | readonly [value: T, label: string];

export function Select<T extends string>({
  label,
  value,
  onChange,
  choices,
  disabled,
}: FieldProps<T> & { choices: readonly Choice<T>[] }): ReactNode {
  return (
    <select aria-label={label} value={value} disabled={disabled} onChange={({ target }) => onChange(target.value as T)}>
      {choices.map((choice) => {
        const [id, text] = typeof choice === 'string' ? [choice, choice] : choice;
        return (
          <option key={id} value={id}>
            {text}
          </option>
        );
      })}
    </select>
  );
}

export function SelectField<T extends string>(props: FieldProps<T> & { choices: readonly Choice<T>[] }): ReactNode {
  return (
    <label className="field">
      <span>{props.label}</span>
      <Select {...props} />
    </label>
  );
}

export function Checkbox({
  label,
  value,
  onChange,
  disabled,
  children,
}: FieldProps<boolean> & { children?: ReactNode }): ReactNode {
  return (
    <label className="check">
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        aria-label={children === undefined ? undefined : label}
        onChange={({ target }) => onChange(target.checked)}
      />
      <span>{children ?? label}</span>
    </label>
  );
}

export function Button({
  children,
  onClick,
  kind = '',
  disabled,
}: {
  children: ReactNode;
  onClick: () => void;
  kind?: '' | 'primary' | 'inline';
  disabled?: boolean;
}): ReactNode {
  return (
    <button
      type="button"
      className={kind === 'inline' ? kind : `button ${kind}`}
      disabled={disabled}
      onClick={() => onClick()}
    >
      {children}
    </button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  onClick,
  disabled,
}: {
  icon: LucideIcon;
  label: string;
  onClick: () => void;
  disabled?: boolean;
}): ReactNode {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => onClick()}
    >
      <Icon />
    </button>
  );
}

/** A toolbar button. It does not take the focus from the grid that it acts on. */
export function ActionButton({
  action,
  icon: Icon,
  disabled,
  isOn,
  detail,
}: {
  action: ActionId;
  icon: LucideIcon;
  disabled?: boolean;
  isOn?: boolean;
  detail?: string | null;
}): ReactNode {
  const label = ACTIONS[action].label.replace('…', '');
  const shortcut = shortcutOf(action);
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      aria-pressed={isOn}
      title={`${label}${detail ? ` ${detail}` : ''}${shortcut ? ` (${shortcut})` : ''}`}
      disabled={disabled}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => runAction(action)}
    >
      <Icon />
    </button>
  );
}

export function EmptyState({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty-state">
      <Icon />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** A value in running text, where null must differ from empty text. */
export function ValueText({ text }: { text: string | null }): ReactNode {
  if (text === null) return <span className="null">null</span>;
  if (text === '') return <span className="null">empty text</span>;
  // Spaces at an end, or several together, would not be seen. They are the parts at odd positions.
  return text.split(/(^\s+|(?<!\s)\s+$|\s{2,})/).map((part, at) =>
    at % 2 === 0 ? (
      part
    ) : (
      <span key={at} className="spaces" title="Spaces">
        {'␣'.repeat(Math.min(part.length, 8))}
      </span>
    ),
  );
}

const COUNT_FORMAT = new Intl.NumberFormat('en-US');

export function formatCount(count: number): string {
  return COUNT_FORMAT.format(count);
}
