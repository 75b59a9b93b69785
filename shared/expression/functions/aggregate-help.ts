import type { FunctionHelp } from './entry';

const parameters = ['value', 'condition?'];

/**
 * Help only, since the parser knows the aggregates itself. The examples are for an order whose lines are 2 of Tea at
 * 3.00, and 1 of Jam at 5.00.
 */
export const AGGREGATES: readonly FunctionHelp[] = [
  { name: 'Sum', parameters, help: 'The total.', example: ['Sum(Child.Price * Child.Qty)', '11.00'] },
  { name: 'Avg', parameters, help: 'The mean.', example: ['Avg(Child.Price)', '4.00'] },
  { name: 'Min', parameters, help: 'The smallest value.', example: ['Min(Child.Item)', 'Jam'] },
  { name: 'Max', parameters, help: 'The largest value.', example: ['Max(Child.Price, Child.Qty > 1)', '3.00'] },
  {
    name: 'Count',
    parameters,
    help: 'How many values are not null.',
    example: ["Count(Child.Item, Child.Item <> 'Tea')", '1'],
  },
  {
    name: 'StDev',
    parameters,
    help: "A sample's standard deviation.",
    example: ['Round(StDev(Child.Price), 2)', '1.41'],
  },
  { name: 'Var', parameters, help: "A sample's variance.", example: ['Var(Child.Price)', '2'] },
  {
    name: 'Join',
    parameters: ['value', 'separator?', 'condition?'],
    help: "The children's values as one text, with a comma and a space between them unless given.",
    example: ["Join(Child.Item, ' & ')", 'Tea & Jam'],
  },
];
