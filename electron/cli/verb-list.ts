import { TOOL_VERBS } from './tool-verbs';
import { apply } from './verbs/apply';
import { convert } from './verbs/convert';
import { importVerb } from './verbs/import';
import { info } from './verbs/info';
import { profileVerb } from './verbs/profile';
import { query } from './verbs/query';
import { sqlVerb } from './verbs/sql';
import { summaryVerb } from './verbs/summary';
import { validate } from './verbs/validate';
import { typesVerb } from './verbs/types';

export const VERBS = [
  info,
  validate,
  profileVerb,
  convert,
  importVerb,
  query,
  sqlVerb,
  summaryVerb,
  apply,
  typesVerb,
  ...TOOL_VERBS,
];
