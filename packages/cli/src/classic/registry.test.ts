import { MISSING_COMMANDS } from '../../../../scripts/reference/groups.ts';
import { parseArguments } from '../arguments/parse-arguments.ts';
import { shellWords } from '../arguments/shell-words.ts';
import { loadClassicCommands } from './all-commands.ts';
import { FAILURES } from './framework/failure-table.ts';
import { CLASSIC_COMMANDS } from './registry.ts';

const commands = await loadClassicCommands();

it('registers each command under its own name', () => {
  expect(commands.map(({ name }) => name)).toEqual(Object.keys(CLASSIC_COMMANDS));
});

it('has no command that the compatibility page calls missing', () => {
  expect(MISSING_COMMANDS.filter((name) => name in CLASSIC_COMMANDS)).toEqual([]);
});

it.each(commands)('$name accepts its own examples', (command) => {
  expect(command.examples).not.toHaveLength(0);
  for (const { line } of command.examples) {
    const words = shellWords(line);
    const start = words.indexOf(command.name);
    const end = words.findIndex((word, index) => index > start && /^(\||&&|[<>]+)$/.test(word));
    expect(start).not.toBe(-1);
    expect(() => parseArguments(command, words.slice(start + 1, end === -1 ? undefined : end))).not.toThrow();
  }
});

it('fails with multiples of 4 up to 124, and a message ID for each cause', () => {
  const rows = Object.values(FAILURES);
  expect(rows.filter(({ exitCode }) => exitCode % 4 !== 0 || exitCode < 4 || exitCode > 124)).toEqual([]);
  expect(new Set(rows.map(({ id }) => id)).size).toBe(rows.length);
});
