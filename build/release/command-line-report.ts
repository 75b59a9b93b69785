import type { Command } from 'commander';

interface Input {
  readonly isRequired: boolean;
  readonly isList?: boolean;
  readonly takesValue?: boolean;
  readonly choices?: readonly string[];
}

/** By command, its flags by their names and its arguments by their places. */
export type CommandLineReport = Record<string, Record<string, Input | undefined> | undefined>;

export function commandLineReport(commands: readonly Command[]): CommandLineReport {
  const inputsOf = ({ registeredArguments, options }: Command): [string, Input][] => [
    ...registeredArguments.map((one, at): [string, Input] => [
      `argument ${at + 1}`,
      { isRequired: one.required, isList: one.variadic, choices: one.argChoices },
    ]),
    ...options.flatMap((one) =>
      [one.long, one.short].flatMap((name): [string, Input][] =>
        name ? [[name, { isRequired: one.mandatory, takesValue: one.required, choices: one.argChoices }]] : [],
      ),
    ),
  ];
  return Object.fromEntries(
    commands.flatMap((command) =>
      [command.name(), ...command.aliases()].map((name) => [name, Object.fromEntries(inputsOf(command))]),
    ),
  );
}

export function commandLineBreaks(released: CommandLineReport, current: CommandLineReport): string[] {
  return Object.entries(released).flatMap(([command, before = {}]) => {
    const now = current[command];
    if (!now) return `rowhouse ${command} is gone.`;
    return Object.keys({ ...before, ...now }).flatMap((name) => {
      const fault = narrowing(before[name], now[name]);
      return fault ? `rowhouse ${command}: ${name} ${fault}.` : [];
    });
  });
}

function narrowing(before: Input | undefined, now: Input | undefined): string | undefined {
  if (!now) return 'is gone';
  if (now.isRequired && !before?.isRequired) return 'has become required';
  if (!before) return undefined;
  if (before.isList && !now.isList) return 'no longer takes several values';
  if (before.takesValue !== now.takesValue) return before.takesValue ? 'no longer needs a value' : 'now needs a value';
  const { choices } = now;
  return choices && !before.choices?.every((one) => choices.includes(one)) ? 'has fewer choices' : undefined;
}
