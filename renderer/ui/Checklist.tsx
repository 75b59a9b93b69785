import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Checkbox } from './fields';

interface ChecklistProps {
  label: string;
  names: readonly string[];
  value: string[];
  /** What choosing none means. */
  placeholder?: string;
  onChange: (names: string[]) => void;
}

const SEARCHED_FROM = 13;
const MOST_LISTED = 300;

/** Names to tick. The chosen ones stand above the list in the order ticked, so that none is scrolled out of sight. */
export function Checklist({ label, names, value, placeholder = 'None', onChange }: ChecklistProps): ReactNode {
  const [search, setSearch] = useState('');
  const choose = (name: string, isOn: boolean): void =>
    onChange(isOn ? [...value, name] : value.filter((other) => other !== name));
  const listed = names.filter((name) => name.toLowerCase().includes(search.toLowerCase()));
  return (
    <fieldset>
      <legend>{label}</legend>
      <div className="chosen">
        {value.length === 0 && <span className="quiet">{placeholder}</span>}
        {value.map((name) => (
          <span key={name} className="chip">
            <span>{name}</span>
            <button type="button" aria-label={`Leave out ${name}`} onClick={() => choose(name, false)}>
              <X />
            </button>
          </span>
        ))}
      </div>
      {names.length >= SEARCHED_FROM && (
        <input
          type="text"
          aria-label={`Find in ${label}`}
          placeholder="Find"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <div className="column-picks">
        {listed.slice(0, MOST_LISTED).map((name) => (
          <Checkbox key={name} label={name} value={value.includes(name)} onChange={(isOn) => choose(name, isOn)} />
        ))}
        {listed.length > MOST_LISTED && <span className="quiet">Type above to find the others.</span>}
      </div>
    </fieldset>
  );
}
