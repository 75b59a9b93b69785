import type { Command, Option } from 'commander';

const INTRODUCTION = `# Commands and flags

Every command of \`rowhouse\`, generated from the program. [Command line](command-line.md) has the rules and the examples.
\`--help\` follows any command, and \`rowhouse --version\` prints the version.`;

/** The reference of the command line. Flags that the help puts under a heading are shared, and are listed once. */
export function commandsPage(commands: readonly Command[]): string {
  const shared = new Map<string, Map<string, Option>>();
  for (const option of commands.flatMap(({ options }) => options)) {
    const heading = headingOf(option);
    if (!heading) continue;
    const group = shared.get(heading) ?? new Map<string, Option>();
    shared.set(heading, group.set(option.flags, option));
  }
  return [
    INTRODUCTION,
    commands.map((command) => link(command.name())).join(' · '),
    '## Commands',
    ...commands.flatMap(commandSection),
    '## Shared flags',
    ...[...shared].flatMap(([heading, group]) => [`### ${heading}`, flagTable([...group.values()])]),
  ].join('\n\n');
}

function commandSection(command: Command): string[] {
  const description = command.description();
  const described = command.registeredArguments.filter((argument) => argument.description);
  const own = command.options.filter((option) => !headingOf(option));
  const groups = new Set(command.options.map(headingOf).filter(Boolean));
  return [
    `### ${command.name()}`,
    `\`rowhouse ${command.name()} ${command.usage()}\``,
    `${escaped(description[0].toUpperCase() + description.slice(1))}.`,
    described.map((argument) => `- \`${argument.name()}\`: ${escaped(argument.description)}`).join('\n'),
    own.length > 0 ? flagTable(own) : '',
    groups.size > 0 ? `Shared flags: ${[...groups].map(link).join(', ')}.` : '',
  ];
}

function headingOf({ helpGroupHeading = '' }: Option): string {
  return helpGroupHeading.replace(/:$/, '');
}

function flagTable(options: readonly Option[]): string {
  const lines = options.map((option) => `| \`${option.flags}\` | ${meaningOf(option)} |`);
  return ['| Flag | Meaning |', '|-|-|', ...lines].join('\n');
}

function meaningOf({ description, argChoices, defaultValue, mandatory }: Option): string {
  const parts = [escaped(description)];
  if (argChoices) parts.push(`one of ${argChoices.map((choice) => `\`${choice}\``).join(', ')}`);
  if (defaultValue !== undefined) parts.push(`by default \`${String(defaultValue)}\``);
  else if (mandatory) parts.push('required');
  return parts.join('; ');
}

/** To the heading of that text, by the anchor that GitHub gives it. */
function link(heading: string): string {
  const anchor = heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
  return `[${heading}](#${anchor})`;
}

function escaped(text: string): string {
  return text.replace(/[\\|*<[]/g, '\\$&');
}
