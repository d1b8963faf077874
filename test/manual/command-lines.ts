import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { forEachChild, parse, type SyntaxNode } from 'unbash';
import { type ClassicCommand, spelling } from '../../packages/cli/src/arguments/declaration.ts';
import { parseArguments } from '../../packages/cli/src/arguments/parse-arguments.ts';
import { loadClassicCommands } from '../../packages/cli/src/classic/all-commands.ts';
import { createProgram } from '../../packages/cli/src/yakan/program.ts';
import { packageRoot } from '../../packages/service/src/home/package-root.ts';
import { MISSING_COMMANDS } from '../../scripts/reference/groups.ts';

const CLASSIC = new Map((await loadClassicCommands()).map((command) => [command.name, command]));
const CLASSIC_NAME = /^(ajs|jev|jpq|jajs_)[a-z_]+$/;
const { scripts } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8'));
const program = createProgram();

/** What is wrong with the project's own commands in a piece of shell, wherever they stand in it. */
export function faultsInShell(source: string): string[] {
  const syntax = (parse(source).errors ?? []).map(({ message }) => `${source}: ${message}`);
  return [...syntax, ...faultsOf(commandsIn(source), checkWhole)];
}

/** Prose may name a command with only some options. With a unit, and no synopsis marks, it is meant whole. */
export function faultsInMention(span: string): string[] {
  if (/ \/\S*$/.test(span) && !/[[{]|\.\.\./.test(span)) return faultsOf(commandsIn(span), checkWhole);
  return faultsOf([span.split(/[\s[\]{}|]+/)], checkNames);
}

function faultsOf(commands: string[][], check: (name: string, words: string[]) => void): string[] {
  return commands.flatMap(([path = '', ...words]) => {
    const name = path.replace(/^dist\/(\w+)\.js$/, '$1');
    try {
      if (name === 'npm') checkScript(words);
      else check(name, words);
      return [];
    } catch (error) {
      return `${[name, ...words].join(' ')}: ${(error as Error).message}`;
    }
  });
}

function commandsIn(source: string): string[][] {
  const commands: string[][] = [];
  const visit = (node: SyntaxNode) => {
    if (node.type === 'Command' && node.name) {
      // What a variable holds is not known here, and most options take a number.
      const words = node.args.map((word) => (word.type === 'Word' ? word.value : word.text));
      commands.push([node.name.value, ...words.map((word) => word.replace(/^\$\w+$/, '1'))]);
    }
    forEachChild(node, visit);
  };
  visit(parse(source));
  return commands;
}

function checkScript([verb, ...words]: string[]): void {
  const script = words.find((word) => !word.startsWith('-'));
  if (verb === 'run' && script && !(script in scripts)) throw new Error('no such script');
}

function checkWhole(name: string, words: string[]): void {
  if (name === 'yakan') parseYakan(words);
  else if (CLASSIC_NAME.test(name)) parseArguments(classic(name), words);
}

function parseYakan(words: string[]): void {
  const parsed = new Error('The command line is good, and its action must not run.');
  const fresh = createProgram().hook('preAction', () => {
    throw parsed;
  });
  try {
    fresh.configureOutput({ writeOut: () => undefined });
    fresh.parse(words, { from: 'user' });
  } catch (error) {
    if (error !== parsed && (error as { exitCode?: number }).exitCode !== 0) throw error;
  }
}

function checkNames(name: string, words: string[]): void {
  const options = words.filter((word) => /^--?[a-zA-Z]/.test(word) && word !== '--help');
  let declared: (string | undefined)[];
  if (name === 'yakan') {
    declared = subcommand(program, words).options.flatMap(({ short, long }) => [short, long]);
  } else if (CLASSIC_NAME.test(name) && !MISSING_COMMANDS.includes(name)) {
    const command = classic(name);
    declared = Object.keys(command.options).map((option) => spelling(command.options, option));
  } else {
    return;
  }
  const unknown = options.find((option) => !declared.includes(option.replace(/=.*/, '')));
  if (unknown) throw new Error(`no option ${unknown}`);
}

function subcommand(parent: Command, [word = '', ...rest]: string[]): Command {
  const child = parent.commands.find((command) => command.name() === word);
  if (child) return subcommand(child, rest);
  if (parent.commands.length > 0 && /^[a-z]/.test(word)) throw new Error(`no subcommand ${word}`);
  return parent;
}

function classic(name: string): ClassicCommand {
  const command = CLASSIC.get(name);
  if (!command) throw new Error('no such command');
  return command;
}
