/** The keys under which plain JSON keeps, in annotations, what it needs to write a file back in its shape. */
export const KEPT_JSON = {
  /** The names that lead from a row's object to the value or the list, as a JSON list. */
  path: 'json.path',
  /** The column's texts are JSON, such as lists of numbers, and are written back as they are. */
  literal: 'json.literal',
  /** The column had texts among other values, and each cell is written back as the kind it was. */
  mixed: 'json.mixed',
  /** The column's values were strings such as `$5.00`, and are written back so. */
  quoted: 'json.quoted',
  /** Among its fractions were whole numbers with no point, as JavaScript writes them. */
  bareWholes: 'json.bareWholes',
  /** Rows without a value lacked the member altogether. */
  omitsNull: 'json.omitsNull',
  /** For a nested table: the column of its parent that its list stood before. */
  before: 'json.before',
} as const;
