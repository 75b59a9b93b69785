import { field } from './fields';

/** The field of the tools that look for duplicates. */
export const MATCH_BLANKS = field.flag({
  label: 'Blanks match each other',
  help: 'let a blank in a column of --by match another; without this it matches nothing',
  when: ({ by, keep }) => (by as string[]).length > 0 && keep !== 'columns',
});
