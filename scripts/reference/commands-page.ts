import type { Command } from 'commander';
import type { ClassicCommand } from '../../packages/cli/src/arguments/declaration.ts';
import { FAILURES, WARNING_ID } from '../../packages/cli/src/classic/framework/failure-table.ts';
import { argumentTerms, synopsisLines } from '../../packages/cli/src/classic/framework/help.ts';
import { CLASSIC_RULES } from './classic-rules.ts';
import { code, codeBlock, page, prose, table } from './markdown.ts';

export function commandsPage(program: Command, classic: readonly ClassicCommand[]): string {
  const subcommands = leavesOf(program);
  const index = (commands: (readonly [name: string, summary: string])[]): string =>
    table(
      ['Command', 'What it does'],
      commands.map(([name, summary]) => [`[${code(name)}](#${name.replaceAll(' ', '-')})`, prose(summary)]),
    );
  return page([
    '# Commands',
    "The classic commands keep JP1's names and options, for the scripts that call them. Everything else is under `yakan`. All take `--help`, and speak Japanese when the first of `LC_ALL`, `LC_MESSAGES` and `LANG` that is set names that language.",
    '## The yakan command',
    'Results go to standard output and the rest to standard error. Colour appears only on a terminal, and `NO_COLOR` turns it off. A failure exits 1 and a wrong command line 2, unless the command says otherwise.',
    index(subcommands.map((command) => [fullName(command), command.description()])),
    ...subcommands.flatMap(subcommandSection),
    '## The classic commands',
    index(classic.map(({ name, summary }) => [name, summary.en])),
    CLASSIC_RULES,
    ...failureSection(),
    ...classic.flatMap(classicSection),
  ]);
}

function leavesOf(command: Command): Command[] {
  const visible = command.createHelp().visibleCommands(command);
  const children = command.commands.filter((child) => visible.includes(child));
  return children.length === 0 ? [command] : children.flatMap(leavesOf);
}

function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

function subcommandSection(command: Command): string[] {
  const help = command.createHelp();
  const terms = [
    ...help
      .visibleArguments(command)
      .map((argument) => [code(argument.name()), prose(help.argumentDescription(argument))]),
    ...command.options
      .filter(({ hidden }) => !hidden)
      .map((option) => [code(option.flags), prose(help.optionDescription(option))]),
  ];
  return [
    `### ${fullName(command)}`,
    `${prose(command.description())}.`,
    codeBlock('text', [help.commandUsage(command)]),
    table(['Argument', 'Meaning'], terms),
  ];
}

function classicSection(command: ClassicCommand): string[] {
  const { name, summary, notes = [], examples } = command;
  return [
    `### ${name}`,
    `${prose(summary.en)}.`,
    codeBlock('text', synopsisLines(command)),
    table(
      ['Argument', 'Meaning'],
      argumentTerms(command).map(({ term, about }) => [code(term), prose(about.en)]),
    ),
    ...notes.map(({ en }) => prose(en)),
    codeBlock(
      'sh',
      examples.flatMap(({ line, about }) => [`# ${about.en}`, line]),
    ),
  ];
}

function failureSection(): string[] {
  return [
    '### Messages and exit codes',
    `Success exits 0. A failure prints \`KAVSnnnn-E text\` on standard error and exits with a multiple of 4; of several failures the highest code is kept. JP1 does not document which multiple means what, so these are Yakan's choice. \`KAVS0161-I\` and \`KAVS0681-E\` are the IDs that existing scripts look for. The block \`KAVS99nn\` and all the texts are Yakan's own. A warning is ${code(WARNING_ID)} and does not change the exit code.`,
    table(
      ['Cause', 'Message ID', 'Exit code'],
      Object.entries(FAILURES).map(([cause, { id, exitCode }]) => [code(cause), code(id), String(exitCode)]),
    ),
    'After `connection-lost` the request may or may not have been carried out. Yakan never sends it again by itself.',
  ];
}
