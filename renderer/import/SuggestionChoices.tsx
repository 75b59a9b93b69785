import { KeyRound, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ConfirmedSuggestions } from '../../shared/protocol/commands/design/keys';
import type { KeySuggestion, Suggestions, RelationSuggestion } from '../../shared/operations/suggest-keys';
import { counted } from '../../shared/values/wording';
import { Checkbox, SelectField } from '../ui/fields';

function labelOf(suggestion: KeySuggestion | RelationSuggestion): string {
  return 'table' in suggestion
    ? `${suggestion.table}: key ${suggestion.columns.join(' + ')}`
    : `${suggestion.childTable}.${suggestion.childColumn} → ${suggestion.parentTable}.${suggestion.parentColumn}`;
}

/** What the user has made of the suggestions. */
export interface SuggestionAnswers {
  /** The labels of those that are unticked. */
  readonly declined: readonly string[];
  readonly cascades: boolean;
}

export const AS_SUGGESTED: SuggestionAnswers = { declined: [], cascades: false };

export function confirmedSuggestions(
  { keys, relations }: Suggestions,
  { declined, cascades }: SuggestionAnswers,
): ConfirmedSuggestions {
  const isKept = (suggestion: KeySuggestion | RelationSuggestion): boolean => !declined.includes(labelOf(suggestion));
  return { keys: keys.filter(isKept), relations: relations.filter(isKept), deleteRule: cascades ? 'Cascade' : 'None' };
}

interface SuggestionChoicesProps {
  suggestions: Suggestions;
  answers: SuggestionAnswers;
  onChange: (answers: SuggestionAnswers) => void;
}

export function SuggestionChoices({ suggestions, answers, onChange }: SuggestionChoicesProps): ReactNode {
  const { declined } = answers;
  const tick = (label: string, isOn: boolean): void =>
    onChange({ ...answers, declined: isOn ? declined.filter((other) => other !== label) : [...declined, label] });
  return (
    <div className="suggestion-choices">
      {[...suggestions.keys, ...suggestions.relations].map((suggestion) => {
        const label = labelOf(suggestion);
        return (
          <Checkbox key={label} label={label} value={!declined.includes(label)} onChange={(isOn) => tick(label, isOn)}>
            {'table' in suggestion ? <KeyRound className="key-mark" /> : <Link2 />} {label}
            {'orphans' in suggestion && suggestion.orphans > 0 && (
              <span className="quiet"> Not enforced: {counted(suggestion.orphans, 'row')} without a parent.</span>
            )}
          </Checkbox>
        );
      })}
      {suggestions.relations.length > 0 && (
        <SelectField
          label="When a parent is deleted"
          value={answers.cascades ? 'Cascade' : 'None'}
          choices={[
            ['None', 'Refuse if it has children'],
            ['Cascade', 'Delete its children'],
          ]}
          onChange={(rule) => onChange({ ...answers, cascades: rule === 'Cascade' })}
        />
      )}
    </div>
  );
}
