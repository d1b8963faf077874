import { basename } from 'node:path';
import { leafName, SECOND_MS, unitType, YakanError } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import type { Command } from 'commander';
import { shellWords } from '../../arguments/shell-words.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import { CLASSIC_COMMANDS } from '../../classic/registry.ts';
import { classicExpectation, type Expectation, NOTHING, yakanExpectation } from './expectation.ts';

const PATIENCE_MS = 3 * SECOND_MS;

export interface Completion {
  readonly kind: Expectation['kind'];
  readonly words: readonly string[];
}

/**
 * Completes the last word of the line. bash also breaks words at a colon and replaces only the part after
 * it, so it passes that part as `replaced` and gets the candidates without what comes before.
 */
export async function complete(program: Command, line: string, replaced?: string): Promise<Completion> {
  const [name = '', ...before] = shellWords(line);
  const word = before.pop() ?? '';
  const kept =
    replaced === undefined ? '' : (shellWords(line.slice(0, line.length - replaced.length)).at(-1) ?? '');
  try {
    const expected = await expectationOf(program, basename(name), before, word);
    if (expected.kind === 'files') return { kind: 'files', words: [] };
    const candidates = expected.kind === 'units' ? await unitsBeside(word, expected.service) : expected.words;
    const matches = candidates.filter((candidate) => candidate.startsWith(word));
    return { kind: expected.kind, words: matches.map((match) => match.slice(kept.length)) };
  } catch (error) {
    // A mistyped line or a stopped service has no completions; the command itself will say why.
    if (error instanceof YakanError) return { kind: 'words', words: [] };
    throw error;
  }
}

async function expectationOf(
  program: Command,
  name: string,
  before: string[],
  word: string,
): Promise<Expectation> {
  if (name === program.name()) return yakanExpectation(program, before, word);
  const load = new Map(Object.entries(CLASSIC_COMMANDS)).get(name);
  return load ? classicExpectation((await load()).default, before, word) : NOTHING;
}

/** What `ajsname "parent/*"` prints, spelled as the word spells the parent. */
async function unitsBeside(word: string, service: string | undefined): Promise<string[]> {
  const typed = word.slice(0, Math.max(word.lastIndexOf('/'), word.lastIndexOf(':')) + 1);
  const parent = word === '' && !process.env.AJSPATH ? '/' : typed;
  const target = readUnitOperand(`${parent}*`, false, { F: service }, process.env);
  const { units } = await createClient().call('units/list', target, AbortSignal.timeout(PATIENCE_MS));
  return units.map(
    ({ path, type }) => parent + leafName(path) + (unitType(type)?.family === 'group' ? '/' : ''),
  );
}
