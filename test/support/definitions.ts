import { quoteValue } from '../../packages/definition-parser/src/index.ts';

/**
 * A unit's definition. `header` is a name, or all of `name,mode,owner,group`. Parts that begin with `unit=` are
 * its children, `a>b` is a relation (`a?b` a conditional one), and the others are keys, with or without their `;`.
 */
export function unit(header: string, type: string, ...parts: string[]): string {
  const children = parts.filter((part) => part.startsWith('unit='));
  const keys = parts
    .filter((part) => !children.includes(part))
    .flatMap((part) => (/[;}]\s*$/.test(part) ? part : part.includes('=') ? `${part};` : relations(part)));
  return `unit=${header.includes(',') ? header : `${header},,,`};\n{\nty=${type};\n${keys.join('\n')}\n${children.join('')}}\n`;
}

function relations(chain: string): string[] {
  const words = chain.split(/([>?])/);
  return words.flatMap((word, at) =>
    at % 2 ? [`ar=(f=${words[at - 1]},t=${words[at + 1]},${word === '?' ? 'con' : 'seq'});`] : [],
  );
}

/** The same with an `el` line for each child, as JP1 writes it. */
export function withElements(header: string, type: string, ...parts: string[]): string {
  const elements = parts.flatMap((part) => {
    const [, name, childType] = /^unit=([^,;]*).*?ty=(\w+)/s.exec(part) ?? [];
    return name === undefined ? [] : `el=${name},${childType},+0+0`;
  });
  return unit(header, type, ...elements, ...parts);
}

export const job = (header: string, ...keys: string[]) => unit(header, 'j', 'te="true"', ...keys);
export const jobs = (names: string) => names.split(' ').map((name) => job(name));
export const net = (header: string, ...parts: string[]) => unit(header, 'n', ...parts);
export const group = (header: string, ...parts: string[]) => unit(header, 'g', ...parts);

/** `key="text"`, whatever the text holds. */
export const quoted = (key: string, text: string) => `${key}=${quoteValue(text)}`;

/** A UNIX job that runs the shell text. */
export const shellJob = (name: string, text: string, ...keys: string[]) =>
  unit(name, 'j', quoted('te', text), ...keys);

/** Shell text that waits for a file, and gives up after a minute so that a failed test leaves nothing behind. */
export const awaitFile = (file: string) =>
  `n=0; until [ -e ${file} ]; do [ $((n += 1)) -lt 1200 ] || exit 99; sleep 0.05; done`;
