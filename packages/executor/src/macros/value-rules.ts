import type { Message } from '@yakan/core-model';

/** What a value must be in a place where it cannot be kept from being read as code. */
export interface ValueRule {
  readonly allows: (value: string) => boolean;
  readonly refusal: Message;
}

/** Letters, digits and the punctuation of paths, dates and numbers: no blank, quote, bracket or operator. */
const isHarmless = (value: string): boolean => /^[\p{L}\p{M}\p{N}_.,:/+=-]*$/u.test(value);

const HARMLESS: Message = {
  en: 'its value may hold only letters, digits and _ . , : / + = -',
  ja: '値に使用できるのは文字、数字と _ . , : / + = - だけです',
};

export const ARITHMETIC: ValueRule = {
  allows: (value) => /^[ \t]*[+-]?\d+[ \t]*$/.test(value),
  refusal: {
    en: 'is used in arithmetic, so its value must be an integer',
    ja: '算術式の中にあるため、値は整数でなければなりません',
  },
};

export const NAME: ValueRule = {
  allows: (value) => /^\w+$/.test(value),
  refusal: {
    en: 'is part of a name, so its value may hold only letters, digits and _',
    ja: '名前の一部であるため、値に使用できるのは英数字と _ だけです',
  },
};

export const FOREIGN: ValueRule = {
  allows: isHarmless,
  refusal: {
    en: `is in a script for an interpreter other than sh, bash or ksh, so ${HARMLESS.en}`,
    ja: `sh・bash・ksh 以外のインタープリターのスクリプト内にあるため、${HARMLESS.ja}`,
  },
};

export const EVALUATED: ValueRule = {
  allows: isHarmless,
  refusal: {
    en: `is in text that a shell will read again as code, so ${HARMLESS.en}`,
    ja: `シェルがコードとして再解釈する文字列の中にあるため、${HARMLESS.ja}`,
  },
};

export const SUBSCRIPT: ValueRule = {
  allows: (value) => !/[$`]|[<>]\(/.test(value),
  refusal: {
    en: 'has a value that the shell could run as part of an array subscript',
    ja: '値が配列の添字としてシェルに実行されるおそれがあります',
  },
};

/** Arithmetic, and the commands that take a variable's name. */
const EVALUATES_SUBSCRIPTS =
  /\(\(|\[\[|\$\[|\$\{(!|\w+(\[|:[^-=?+]))|\]\+?=|\s-v\s|\b(let|declare|typeset|local|readonly|integer|read|unset)\s/;

/**
 * bash and ksh run the `$(...)` of `a[$(...)]` wherever they take a string as a number or a name, even when
 * it comes out of a variable. A value can get there by any route, so the text is judged as a whole.
 */
export function risksSubscript(text: string, values: readonly string[]): boolean {
  if (!EVALUATES_SUBSCRIPTS.test(text)) return false;
  return /\w\[/.test(text) || values.some((value) => /^\(|\[/.test(value));
}

const SHELL = /^((ba|da|a|z|c|tc|k|mk)?sh|su|runuser)$/;
const EVALUATOR = /^(eval|trap|alias|ssh|rsh|remsh)$/;
const WRAPPER = /^(command|builtin|exec|env|sudo|nohup|nice|time|timeout|xargs|find|sshpass)$/;

/** The words from the program on, looking through assignments and the likes of `sudo`. */
function commandFrom(words: readonly string[], program: RegExp): readonly string[] {
  const names = words.filter((word) => !/^\w+=/.test(word)).map((word) => word.replace(/["']|^\S*\//g, ''));
  const index = names.findIndex((name) => program.test(name));
  return index === 0 || (index > 0 && WRAPPER.test(names[0] ?? '')) ? names.slice(index) : [];
}

/** Whether the word after these words of a command is shell code. */
export function takesCode(words: readonly string[]): boolean {
  return (
    commandFrom(words, EVALUATOR).length > 0 || /^-[a-z]*c$/.test(commandFrom(words, SHELL).at(-1) ?? '')
  );
}

/** Whether this command runs its standard input as shell code. */
export function readsCode(words: readonly string[]): boolean {
  const [shell, ...rest] = commandFrom(words, SHELL);
  if (shell === undefined) return commandFrom(words, /^(ssh|rsh|remsh)$/).length > 0;
  if (rest.some((word) => /^-[a-z]*c$/.test(word))) return false;
  return !shell.endsWith('sh') || rest.includes('-s') || rest.every((word) => word.startsWith('-'));
}
