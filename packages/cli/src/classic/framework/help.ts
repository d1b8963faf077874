import { joinMessages, type Message } from '@yakan/core-model';
import { type ClassicCommand, spelling } from '../../arguments/declaration.ts';
import { alternatives, conflictsOf, exclusiveGroups, requirementsOf } from '../../arguments/option-rules.ts';
import { OPERAND_COUNTS } from '../../arguments/parse-arguments.ts';
import { say } from '../../terminal/language.ts';

const LINE_WIDTH = 100;
/** A longer term has its description on the next line. */
const TERM_WIDTH = 24;

export function helpLines(command: ClassicCommand): string[] {
  const { summary, notes = [], examples } = command;
  const section = (title: Message, lines: string[]): string[] =>
    lines.length === 0 ? [] : ['', say(title), ...lines.map((line) => `  ${line}`)];
  const terms = argumentTerms(command);
  const width = Math.min(TERM_WIDTH, Math.max(...terms.map(({ term }) => term.length)));
  const termLines = terms.flatMap(({ term, about }) =>
    term.length > width
      ? [term, `${' '.repeat(width)}  ${say(about)}`]
      : `${term.padEnd(width)}  ${say(about)}`,
  );
  return [
    say(summary),
    ...section({ en: 'Usage:', ja: '使い方:' }, synopsisLines(command)),
    ...section({ en: 'Arguments:', ja: '引数:' }, termLines),
    ...notes.flatMap((note) => ['', say(note)]),
    ...section(
      { en: 'Examples:', ja: '例:' },
      examples.flatMap(({ line, about }) => [`# ${say(about)}`, line]),
    ),
  ];
}

export function synopsisLines(command: ClassicCommand): string[] {
  const lines: string[] = [];
  let line = command.name;
  for (const part of synopsisParts(command)) {
    if (line.length + part.length >= LINE_WIDTH) {
      lines.push(line);
      line = ' '.repeat(command.name.length);
    }
    line += ` ${part}`;
  }
  return [...lines, line];
}

/** Each option with its value and its rules, and then the operand. */
export function argumentTerms(command: ClassicCommand): { term: string; about: Message }[] {
  const { options, operands } = command;
  const terms = Object.entries(options).map(([name, { about }]) => {
    const conflicts = conflictsOf(command, name).map((other) => spelling(options, other));
    const rules = requirementsOf(command, name)
      .map((group) => alternatives(command, group))
      .map(({ en, ja }) => ({ en: `Needs ${en}`, ja: `${ja} が必要です` }));
    if (conflicts.length > 0) {
      rules.push({ en: `Not with ${conflicts.join(' ')}`, ja: `${conflicts.join(' ')} とは併用できません` });
    }
    return { term: usageOf(command, name), about: joinMessages([about, ...rules], { en: '. ', ja: '。' }) };
  });
  return operands ? [...terms, { term: operands.name, about: operands.about }] : terms;
}

function usageOf({ options }: ClassicCommand, name: string): string {
  const value = options[name]?.value;
  return value ? `${spelling(options, name)} ${value.name}` : spelling(options, name);
}

function synopsisParts(command: ClassicCommand): string[] {
  const { options, operands, exactlyOne = [] } = command;
  // An option is shown once, so of two groups that overlap only the first is shown as a group.
  const groups: (readonly string[])[] = [];
  for (const group of exclusiveGroups(command)) {
    if (!groups.flat().some((name) => group.includes(name))) groups.push(group);
  }
  const parts = Object.entries(options).map(([name, { required, repeatable }]) => {
    const group = groups.find((names) => names.includes(name)) ?? [name];
    const usage = group.map((member) => usageOf(command, member)).join('|');
    if (exactlyOne.includes(group)) return `{${usage}}`;
    return (required ? usage : `[${usage}]`) + (repeatable && group.length === 1 ? '...' : '');
  });
  if (operands) {
    const { min, max } = OPERAND_COUNTS[operands.count];
    const usage = operands.name + (max > 1 ? '...' : '');
    parts.push(min === 0 ? `[${usage}]` : usage);
  }
  return [...new Set(parts)];
}
