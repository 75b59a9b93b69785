import { KeyRound, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { KeySuggestion, Suggestions, RelationSuggestion } from '../../shared/operations/suggest-keys';
import { counted } from '../../shared/values/wording';
import { Checkbox } from '../ui/fields';

function labelOf(suggestion: KeySuggestion | RelationSuggestion): string {
  return 'table' in suggestion
    ? `${suggestion.table}: key ${suggestion.columns.join(' + ')}`
    : `${suggestion.childTable}.${suggestion.childColumn} → ${suggestion.parentTable}.${suggestion.parentColumn}`;
}

/** @param declined The labels of those that the user has unticked. */
export function confirmedSuggestions({ keys, relations }: Suggestions, declined: readonly string[]): Suggestions {
  const isKept = (suggestion: KeySuggestion | RelationSuggestion): boolean => !declined.includes(labelOf(suggestion));
  return { keys: keys.filter(isKept), relations: relations.filter(isKept) };
}

interface SuggestionChoicesProps {
  suggestions: Suggestions;
  declined: readonly string[];
  onChange: (declined: string[]) => void;
}

export function SuggestionChoices({ suggestions, declined, onChange }: SuggestionChoicesProps): ReactNode {
  return (
    <div className="suggestion-choices">
      {[...suggestions.keys, ...suggestions.relations].map((suggestion) => {
        const label = labelOf(suggestion);
        return (
          <Checkbox
            key={label}
            label={label}
            value={!declined.includes(label)}
            onChange={(isOn) => onChange(isOn ? declined.filter((other) => other !== label) : [...declined, label])}
          >
            {'table' in suggestion ? <KeyRound className="key-mark" /> : <Link2 />} {label}
            {'orphans' in suggestion && suggestion.orphans > 0 && (
              <span className="quiet"> Not enforced: {counted(suggestion.orphans, 'row')} without a parent.</span>
            )}
          </Checkbox>
        );
      })}
    </div>
  );
}
