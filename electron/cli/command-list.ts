import { convert } from './commands/convert';
import { importCommand } from './commands/import';
import { info } from './commands/info';
import { validate } from './commands/validate';
import { deleteCommand, update } from './commands/change';
import { diff } from './commands/diff';
import { appendCommand, joinCommand } from './commands/join';
import { lookupCommand } from './commands/lookup';
import { merge } from './commands/merge';
import { profileCommand } from './commands/profile';
import { query } from './commands/query';
import { apply } from './commands/apply';

export const COMMANDS = [
  info,
  validate,
  profileCommand,
  convert,
  importCommand,
  query,
  lookupCommand,
  joinCommand,
  appendCommand,
  diff,
  merge,
  update,
  deleteCommand,
  apply,
];
