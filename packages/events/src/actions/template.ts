import type { Message } from '@yakan/core-model';
import { isVariableName } from './variables.ts';

/** `ENC` is Base64. */
export type Encoding = 'ENC' | 'URLENC';

export interface Variable {
  /** `EVMSG`, or `EV#NAME` for an extended attribute. */
  readonly name: string;
  /** Applied in this order. */
  readonly encodings: readonly Encoding[];
  /** What stands for it when the event has no such value. By default, nothing. */
  readonly otherwise?: string;
}

/** Text and variables are kept apart from the start, so no value is ever searched for variables. */
export type Template = readonly (string | Variable)[];

export type Values = Readonly<Record<string, string | undefined>>;

const CLASSIC_BODY = String.raw`(?:EV"(@?\w+)"|(\w+))((?:\$ENC\b)?(?:\$URLENC\b)?)`;
const CLASSIC = new RegExp(String.raw`\\\$|\$\{${CLASSIC_BODY}\}|\$${CLASSIC_BODY}`, 'g');
const RESPONSE = /\$\{event:([^:{}]*)(?::([^{}]*))?\}/g;

/** `$EVMSG`, `${EVID}`, `$EV"NAME"$URLENC`. Any other `$`, such as that of `$HOME`, is the shell's. */
export function classicTemplate(text: string): Template {
  return splitTemplate(text, CLASSIC, ([, ...groups]) => {
    const [attribute, word = '', encodings = ''] = groups[2] === undefined ? groups.slice(3) : groups;
    const name = attribute === undefined ? word : `EV#${attribute}`;
    if (!isVariableName(name)) return undefined;
    const variable = { name, encodings: encodingsOf(encodings) };
    if (attribute !== undefined) return { ...variable, otherwise: `$EV"${attribute}"` };
    return name.startsWith('EVENV') ? { ...variable, otherwise: `$${name}` } : variable;
  });
}

/** `${event:EVMSG:}`, `${event:EV#NAME:URLENC}`. */
export function responseTemplate(text: string, refuse: (reason: Message) => void): Template {
  return splitTemplate(text, RESPONSE, ([written, name = '', encodings = '']) => {
    if (isVariableName(name) && /^(ENC|URLENC|ENC,URLENC)?$/.test(encodings))
      return { name, encodings: encodingsOf(encodings) };
    refuse({
      en: `${written} names an unknown variable, or an encoding other than ENC, URLENC or ENC,URLENC`,
      ja: `${written} の変数名またはエンコード種別（ENC、URLENC、ENC,URLENC）が正しくありません`,
    });
    return undefined;
  });
}

/** As a response action writes it. */
export function printTemplate(template: Template): string {
  return joinTemplate(template, ({ name, encodings }) => `\${event:${name}:${encodings.join(',')}}`);
}

export function splitTemplate(
  text: string,
  syntax: RegExp,
  read: (match: RegExpExecArray) => Variable | string | undefined,
): Template {
  const parts: (string | Variable)[] = [];
  let from = 0;
  for (const match of text.matchAll(syntax)) {
    const part = read(match);
    if (part === undefined) continue;
    parts.push(text.slice(from, match.index), part);
    from = match.index + match[0].length;
  }
  return [...parts, text.slice(from)].filter((part) => part !== '');
}

export function joinTemplate(template: Template, write: (variable: Variable) => string): string {
  return template.map((part) => (typeof part === 'string' ? part : write(part))).join('');
}

export function valueOf({ name, encodings, otherwise = '' }: Variable, values: Values): string {
  return encodings.reduce((value, encoding) => ENCODERS[encoding](value), values[name] ?? otherwise);
}

/** Every byte but those of letters, digits and `-._~`. Unlike `encodeURIComponent`, it takes any string. */
export function percentEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) =>
    Array.from(utf8(run), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );
}

const ENCODERS: Readonly<Record<Encoding, (value: string) => string>> = {
  ENC: (value) => btoa(Array.from(utf8(value), (byte) => String.fromCharCode(byte)).join('')),
  URLENC: percentEncode,
};

function encodingsOf(written: string): Encoding[] {
  return written.split(/[$,]/).filter((word) => word === 'ENC' || word === 'URLENC');
}

function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
