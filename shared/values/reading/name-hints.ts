import { isNumeric } from '../value-type';
import { AS_TEXT, type Verdict } from './column-evidence';

// Some values look alike in two meanings, and only the column's name tells them apart.

const PHONE = /phone|telefon|teléfono|^(tel|tlf|fax|mobile?|handy|cell)\b/i;
const SCORE = /\b(score|ratio|result|odds|scale|aspect|verse|ergebnis|verhältnis)s?\b/i;
/** Matches the notation of numbers that have a plus sign, or are grouped by spaces or points. */
const PHONE_LIKE_NOTATION = /^[.,][ .\u00a0]$|"positive":"\+#"/;
const DURATION = /duration|length|\b(laps?|pace|split|elapsed)\b|dauer|durée|duraci/i;

/** Keeps a column as text where its name speaks against the type that its values seem to have. */
export function applyNameHints(name: string, verdict: Verdict): Verdict {
  const { type, notation } = verdict.spelling;
  const words = name.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ');
  if (isNumeric(type) && PHONE_LIKE_NOTATION.test(notation) && PHONE.test(words)) return { spelling: AS_TEXT };
  if (type.name !== 'TimeSpan' || /hasSeconds|half/.test(notation)) return verdict;
  if (SCORE.test(words)) return { spelling: AS_TEXT };
  return DURATION.test(words) && !/\b(h|hh|hours?|hrs|std)\b/i.test(words)
    ? { spelling: AS_TEXT, hasOpenUnit: true }
    : verdict;
}
