import type { Command } from 'commander';
import type { ClassicCommand } from '../../packages/cli/src/arguments/declaration.ts';
import { FAILURES, WARNING_ID } from '../../packages/cli/src/classic/framework/failure-table.ts';
import { argumentTerms, synopsisLines } from '../../packages/cli/src/classic/framework/help.ts';
import { say } from '../../packages/cli/src/terminal/language.ts';
import { createProgram } from '../../packages/cli/src/yakan/program.ts';
import { SUBCOMMAND_GROUPS } from '../../packages/cli/src/yakan/subcommands.ts';
import type { Message } from '../../packages/core-model/src/index.ts';
import { CLASSIC_RULES } from './classic-rules.ts';
import { GROUPS } from './groups.ts';
import { code, codeBlock, page, prose, table } from './markdown.ts';

/** A classic command, with the name of its folder and of its page. */
export type FamilyCommand = ClassicCommand & { readonly family: string };

interface Entry {
  readonly family: string;
  readonly name: string;
  readonly summary: string;
  readonly synopsis: readonly string[];
  readonly terms: readonly (readonly [term: string, about: string])[];
  readonly more: readonly string[];
}

interface Group {
  readonly title: Message;
  readonly entries: readonly Entry[];
}

/** The index and a page for each family, by name, in the language of the locale. */
export function commandPages(classic: readonly FamilyCommand[]): Record<string, string> {
  const declared = createProgram().commands;
  const own = SUBCOMMAND_GROUPS.map(({ title, commands }) => ({
    title,
    entries: declared
      .filter((command) => commands.some(({ name, hidden }) => !hidden && name === command.name()))
      .flatMap(subcommandEntries),
  }));
  const groups = Object.entries(GROUPS).map(([key, { title }]) => ({
    title,
    entries: classic.filter(({ group }) => group === key).map(classicEntry),
  }));
  const entries = [...own.flatMap((group) => group.entries), ...classic.map(classicEntry)];
  return Object.fromEntries([
    ['README', indexPage(own, groups)],
    ...[...new Set(entries.map(({ family }) => family))].map((family) => [
      family,
      familyPage(family, entries),
    ]),
  ]) as Record<string, string>;
}

function indexPage(own: readonly Group[], classic: readonly Group[]): string {
  return page([
    say({ en: '# Commands', ja: '# コマンドリファレンス' }),
    say({
      en: "The classic commands keep JP1's names and options, for the scripts that call them. Everything else is under `yakan`. All take `--help`, and speak Japanese when the first of `LC_ALL`, `LC_MESSAGES` and `LANG` that is set names that language.",
      ja: '互換コマンドは、既存のスクリプトから呼び出せるように、JP1 と同じ名前とオプションを持ちます。それ以外の機能は `yakan` コマンドにあります。どのコマンドにも `--help` を指定できます。`LC_ALL`、`LC_MESSAGES`、`LANG` のうち最初に設定されているものが日本語であれば、日本語で表示します。',
    }),
    say({ en: '## The yakan command', ja: '## yakan コマンド' }),
    say({
      en: 'Results go to standard output and the rest to standard error. Colour appears only on a terminal, and `NO_COLOR` turns it off. A failure exits 1 and a wrong command line 2, unless the command says otherwise.',
      ja: '結果は標準出力に、それ以外は標準エラー出力に出力します。色が付くのは端末だけで、`NO_COLOR` を設定すると付きません。特に記載がなければ、終了コードは失敗が 1、コマンドの指定誤りが 2 です。',
    }),
    ...own.flatMap(groupIndex),
    say({ en: '## The classic commands', ja: '## 互換コマンド' }),
    ...classic.flatMap(groupIndex),
    say({ en: '## Rules of the classic commands', ja: '## 互換コマンドに共通の規則' }),
    say(CLASSIC_RULES),
    ...failureSection(),
  ]);
}

function groupIndex({ title, entries }: Group): string[] {
  const rows = entries.map(({ family, name, summary }) => [
    `[${code(name)}](${family}.md#${name.replaceAll(' ', '-')})`,
    prose(summary),
  ]);
  const titles = [say({ en: 'Command', ja: 'コマンド' }), say({ en: 'What it does', ja: '機能' })];
  return rows.length === 0 ? [] : [`### ${say(title)}`, table(titles, rows)];
}

function familyPage(family: string, entries: readonly Entry[]): string {
  return page([
    say({ en: `# The ${family} commands`, ja: `# ${family} 系のコマンド` }),
    say({
      en: '[The index](README.md) lists all commands by purpose, and has the rules that they share.',
      ja: '目的別の一覧と共通の規則は、[コマンドリファレンス](README.md)にあります。',
    }),
    ...entries.filter((entry) => entry.family === family).flatMap(section),
  ]);
}

function section({ name, summary, synopsis, terms, more }: Entry): string[] {
  return [
    `## ${name}`,
    prose(summary) + say({ en: '.', ja: '。' }),
    codeBlock('text', synopsis),
    table(
      [say({ en: 'Argument', ja: '引数' }), say({ en: 'Meaning', ja: '意味' })],
      terms.map(([term, about]) => [code(term), prose(about)]),
    ),
    ...more,
  ];
}

function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

function subcommandEntries(command: Command): Entry[] {
  const help = command.createHelp();
  const children = command.commands.filter((child) => help.visibleCommands(command).includes(child));
  if (children.length > 0) return children.flatMap(subcommandEntries);
  const terms: Entry['terms'] = [
    ...help.visibleArguments(command).map((each) => [each.name(), help.argumentDescription(each)] as const),
    ...command.options
      .filter(({ hidden }) => !hidden)
      .map((each) => [each.flags, help.optionDescription(each)] as const),
  ];
  const [name, summary] = [fullName(command), command.description()];
  return [{ family: 'yakan', name, summary, synopsis: [help.commandUsage(command)], terms, more: [] }];
}

function classicEntry(command: FamilyCommand): Entry {
  const { family, name, summary, notes = [], examples } = command;
  const lines = examples.flatMap(({ line, about }) => [`# ${say(about)}`, line]);
  return {
    family,
    name,
    summary: say(summary),
    synopsis: synopsisLines(command),
    terms: argumentTerms(command).map(({ term, about }) => [term, say(about)]),
    more: [...notes.map((note) => prose(say(note))), codeBlock('sh', lines)],
  };
}

function failureSection(): string[] {
  return [
    say({ en: '### Messages and exit codes', ja: '### メッセージと終了コード' }),
    say({
      en: `Success exits 0. A failure prints \`KAVSnnnn-E text\` on standard error and exits with a multiple of 4; of several failures the highest code is kept. JP1 does not document which multiple means what, so these are Yakan's choice. \`KAVS0161-I\` and \`KAVS0681-E\` are the IDs that existing scripts look for. The block \`KAVS99nn\` and all the texts are Yakan's own. A warning is ${code(WARNING_ID)} and does not change the exit code.`,
      ja: `成功すると終了コードは 0 です。失敗すると標準エラー出力に \`KAVSnnnn-E text\` の形式で出力し、4 の倍数で終了します。失敗が複数ある場合は、最も大きい値になります。どの値が何を意味するかは JP1 では公開されていないため、次の値は Yakan が決めたものです。\`KAVS0161-I\` と \`KAVS0681-E\` は、既存のスクリプトが参照する ID です。\`KAVS99nn\` の ID とすべての本文は Yakan 独自のものです。警告は ${code(WARNING_ID)} で、終了コードには影響しません。`,
    }),
    table(
      [
        say({ en: 'Cause', ja: '原因' }),
        say({ en: 'Message ID', ja: 'メッセージ ID' }),
        say({ en: 'Exit code', ja: '終了コード' }),
      ],
      Object.entries(FAILURES).map(([cause, { id, exitCode }]) => [code(cause), code(id), String(exitCode)]),
    ),
    say({
      en: 'After `connection-lost` the request may or may not have been carried out. Yakan never sends it again by itself.',
      ja: '`connection-lost` の場合、要求が実行されたかどうかは分かりません。Yakan が自動で再送することはありません。',
    }),
  ];
}
