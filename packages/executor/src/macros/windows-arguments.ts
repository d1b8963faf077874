import { macroAt, type Macros, usesMacros } from '@yakan/core-model';

/**
 * Splits a PC job's parameters as the Windows C runtime does. A macro value is split at blanks where it
 * is unquoted, and its own quotes and backslashes are ordinary characters.
 */
export function windowsArguments(parameters: string, defined: Macros): string[] {
  const macros = usesMacros(parameters, defined) ? defined : {};
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;

  const append = (text: string): void => {
    word = (word ?? '') + text;
  };
  const endWord = (): void => {
    if (word !== undefined) words.push(word);
    word = undefined;
  };
  const take = (character: string): void => {
    if (!quoted && (character === ' ' || character === '\t')) endWord();
    else append(character);
  };

  for (let position = 0; position < parameters.length;) {
    const reference = macroAt(parameters, position, macros);
    const backslashes = /^\\*(?=")/.exec(parameters.slice(position))?.[0].length;
    if (reference !== undefined) {
      for (const character of reference.value) take(character);
      position += reference.written.length;
    } else if (backslashes === undefined) {
      take(parameters.charAt(position++));
    } else {
      // Before a quote, each pair of backslashes is one, and an odd one makes the quote ordinary.
      append('\\'.repeat(Math.floor(backslashes / 2)));
      position += backslashes + 1;
      if (backslashes % 2 === 1) append('"');
      else if (quoted && parameters[position] === '"') append(parameters.charAt(position++));
      else quoted = !quoted;
    }
  }
  endWord();
  return words;
}
