import type { Message } from '../errors/message.ts';

/** How a value is written: that of an option, a setting, or a key in a file. */
export interface ValueSyntax<Value> {
  /** The form and range, for the message that refuses a value. */
  readonly expected: Message;
  /** Gives `undefined` for text that is not such a value. */
  readonly parse: (text: string) => Value | undefined;
}

export function integer(min: number, max: number): ValueSyntax<number> {
  return {
    expected: { en: `a whole number from ${min} to ${max}`, ja: `${min}〜${max} の整数` },
    parse: (text) => (/^[+-]?\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined),
  };
}

/** One of some words, each with its meaning. `words` gives their order in a message. */
export function choice<const Value>(
  meanings: Readonly<Record<string, Value>>,
  words = Object.keys(meanings),
): ValueSyntax<Value> {
  return {
    expected: { en: `one of ${words.join(', ')}`, ja: `${words.join('、')} のどれか` },
    parse: (text) => (Object.hasOwn(meanings, text) ? meanings[text] : undefined),
  };
}

/** A choice among words or numbers that mean themselves. */
export function oneOf<const Value extends string | number>(...values: Value[]): ValueSyntax<Value> {
  return choice(Object.fromEntries(values.map((value) => [value, value])), values.map(String));
}
