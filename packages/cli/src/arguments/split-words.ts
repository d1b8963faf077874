import { YakanError } from '@yakan/core-model';
import { type OptionDeclarations, spelling } from './declaration.ts';

export interface GivenOption {
  readonly name: string;
  /** Absent for a flag. */
  readonly text?: string;
}

export type CommandLine =
  | { readonly kind: 'help' }
  | { readonly kind: 'call'; readonly given: readonly GivenOption[]; readonly operands: readonly string[] };

/** Splits a command line by JP1's rules, which are getopt's with multi-letter options and lists added. */
export function splitWords(
  options: OptionDeclarations,
  words: readonly string[],
  anywhere = false,
): CommandLine {
  const rest = [...words];
  const given: GivenOption[] = [];
  const operands: string[] = [];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    if (!/^-./s.test(word)) {
      operands.push(word);
      // From the first operand on every word is an operand, even one that starts with a dash.
      if (anywhere) continue;
      break;
    }
    if (word === '--help') return { kind: 'help' };
    for (const { name, text } of optionsInWord(options, word)) {
      given.push(options[name]?.value ? { name, text: takeValue(options, name, text, rest) } : { name });
    }
  }
  return { kind: 'call', given, operands: [...operands, ...rest] };
}

/** The options that one word names, the last perhaps with a value glued to it. */
function optionsInWord(options: OptionDeclarations, word: string): GivenOption[] {
  if (word.startsWith('--')) return [longOption(options, word)];
  const letters = word.slice(1);
  const names = Object.keys(options).filter((name) => !options[name]?.long);

  // Multi-letter options never cluster. The longest goes first, since `-soa` also starts with `-so`.
  const multiLetter = names
    .filter((name) => name.length > 1 && (options[name]?.value ? letters.startsWith(name) : letters === name))
    .sort((a, b) => b.length - a.length)[0];
  if (multiLetter) return [{ name: multiLetter, text: letters.slice(multiLetter.length) || undefined }];

  const cluster: GivenOption[] = [];
  for (let index = 0; index < letters.length; index++) {
    const name = letters.charAt(index);
    if (!names.includes(name)) throw unknownOption(word);
    if (options[name]?.value) return [...cluster, { name, text: letters.slice(index + 1) || undefined }];
    cluster.push({ name });
  }
  return cluster;
}

function longOption(options: OptionDeclarations, word: string): GivenOption {
  const [, name = '', text] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const option = options[name];
  if (!option?.long || (text !== undefined && !option.value)) throw unknownOption(word);
  return { name, text };
}

/** The next word is the value whatever it looks like, so `-b -3` is three days back. */
function takeValue(
  options: OptionDeclarations,
  name: string,
  glued: string | undefined,
  rest: string[],
): string {
  const next = (): string => {
    const word = rest.shift();
    if (word !== undefined) return word;
    const option = spelling(options, name);
    throw new YakanError('bad-argument', {
      en: `The option ${option} needs a value.`,
      ja: `オプション ${option} には値が必要です。`,
    });
  };
  let text = glued ?? next();
  // A list may also end in a comma, before another option or the last operand: `-tt 2,""` clears rule 2.
  const goesOn = (): boolean => text.endsWith(',') && rest.length !== 1 && !rest[0]?.startsWith('-');
  while (options[name]?.value?.commaSeparated && (goesOn() || rest[0]?.startsWith(','))) text += next();
  return text;
}

function unknownOption(word: string): YakanError {
  return new YakanError('bad-argument', {
    en: `Unknown option: ${word}`,
    ja: `不明なオプションです: ${word}`,
  });
}
