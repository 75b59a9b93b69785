import { KeyRound, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { KeySuggestion, LinkSuggestions, RelationSuggestion } from '../../shared/operations/suggest-links';
import { counted } from '../../shared/values/wording';
import { Checkbox } from '../ui/fields';

function labelOf(link: KeySuggestion | RelationSuggestion): string {
  return 'table' in link
    ? `${link.table}: key ${link.columns.join(' + ')}`
    : `${link.childTable}.${link.childColumn} → ${link.parentTable}.${link.parentColumn}`;
}

/** @param declined The labels of those that the user has unticked. */
export function confirmedLinks({ keys, relations }: LinkSuggestions, declined: readonly string[]): LinkSuggestions {
  const isKept = (link: KeySuggestion | RelationSuggestion): boolean => !declined.includes(labelOf(link));
  return { keys: keys.filter(isKept), relations: relations.filter(isKept) };
}

interface LinkChoicesProps {
  links: LinkSuggestions;
  declined: readonly string[];
  onChange: (declined: string[]) => void;
}

export function LinkChoices({ links, declined, onChange }: LinkChoicesProps): ReactNode {
  return (
    <div className="link-choices">
      {[...links.keys, ...links.relations].map((link) => {
        const label = labelOf(link);
        return (
          <Checkbox
            key={label}
            label={label}
            value={!declined.includes(label)}
            onChange={(isOn) => onChange(isOn ? declined.filter((other) => other !== label) : [...declined, label])}
          >
            {'table' in link ? <KeyRound className="key-mark" /> : <Link2 />} {label}
            {'orphans' in link && link.orphans > 0 && (
              <span className="quiet"> Not enforced: {counted(link.orphans, 'row')} without a parent.</span>
            )}
          </Checkbox>
        );
      })}
    </div>
  );
}
