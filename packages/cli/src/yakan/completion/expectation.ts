import type { Argument, Command, Option } from 'commander';
import { type ClassicCommand, spelling } from '../../arguments/declaration.ts';
import { splitWords } from '../../arguments/split-words.ts';

/** What may come next on a command line. */
export type Expectation =
  | { readonly kind: 'words'; readonly words: readonly string[] }
  | { readonly kind: 'files' }
  | { readonly kind: 'units'; readonly service?: string };

export const NOTHING: Expectation = { kind: 'words', words: [] };

/** Goes by the name that the help gives the value. */
function byValueName(name: string, service?: string): Expectation {
  if (/file|folder|dir/.test(name)) return { kind: 'files' };
  return /unit|path|jobnet|group/.test(name) ? { kind: 'units', service } : NOTHING;
}

export function classicExpectation(
  command: ClassicCommand,
  before: readonly string[],
  word: string,
): Expectation {
  const { options, operands } = command;
  // No argument can hold a NUL, so where this one lands tells what the word being typed is.
  const HERE = '\0';
  const line = splitWords(options, [...before, HERE]);
  if (line.kind === 'help') return NOTHING;
  const service = options.F?.shared && line.given.find(({ name }) => name === 'F')?.text;

  const taker = line.given.find(({ text }) => text?.endsWith(HERE));
  if (taker) {
    const value = options[taker.name]?.value;
    const choices = /^\{(.*)\}$/.exec(value?.name ?? '')?.[1]?.split('|');
    if (!choices) return byValueName(value?.name ?? '', service);
    return { kind: 'words', words: choices.filter((choice) => value?.parse(choice) === choice) };
  }
  if (!operands || (word.startsWith('-') && line.operands.length === 1)) {
    return {
      kind: 'words',
      words: [...Object.keys(options).map((name) => spelling(options, name)), '--help'],
    };
  }
  if (operands.kind === 'text') return NOTHING;
  return operands.kind === 'file' ? { kind: 'files' } : { kind: 'units', service };
}

export function yakanExpectation(command: Command, before: readonly string[], word: string): Expectation {
  const subcommand = command.commands.find((candidate) => candidate.name() === before[0]);
  if (subcommand) return yakanExpectation(subcommand, before.slice(1), word);

  const help = command.createHelp();
  const options = help.visibleOptions(command);
  const taker = options.find(
    (option) => option.required && [option.long, option.short].includes(before.at(-1) ?? ''),
  );
  if (taker) return valueExpectation(taker, /<(.*)>/.exec(taker.flags)?.[1] ?? '');
  if (word.startsWith('-')) return { kind: 'words', words: options.flatMap(({ long }) => long ?? []) };
  const argument = command.registeredArguments.at(-1);
  if (argument) return valueExpectation(argument, argument.name());
  return { kind: 'words', words: help.visibleCommands(command).map((visible) => visible.name()) };
}

function valueExpectation({ argChoices }: Argument | Option, name: string): Expectation {
  return argChoices ? { kind: 'words', words: argChoices } : byValueName(name.toLowerCase());
}
