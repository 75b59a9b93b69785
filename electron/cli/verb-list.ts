import { convert } from './verbs/convert';
import { importVerb } from './verbs/import';
import { info } from './verbs/info';
import { validate } from './verbs/validate';
import { deleteVerb, update } from './verbs/change';
import { diff } from './verbs/diff';
import { appendVerb, joinVerb } from './verbs/join';
import { lookupVerb } from './verbs/lookup';
import { merge } from './verbs/merge';
import { profileVerb } from './verbs/profile';
import { query } from './verbs/query';
import { apply } from './verbs/apply';

export const VERBS = [
  info,
  validate,
  profileVerb,
  convert,
  importVerb,
  query,
  lookupVerb,
  joinVerb,
  appendVerb,
  diff,
  merge,
  update,
  deleteVerb,
  apply,
];
