import { isIP } from 'node:net';
import { isAbsolute } from 'node:path';
import type { Message, ValueSyntax } from '@yakan/core-model';

export interface Syntax<Value> extends ValueSyntax<Value> {
  /** A bad value is not echoed, since it may hold a password. */
  readonly secret?: true;
}

export interface Setting<Value = unknown, Fallback = unknown> extends Syntax<Value> {
  /** The same in the environment and in the `config` file. */
  readonly name: string;
  readonly fallback: Fallback;
  /** For the manual. Where there is no fallback, it says what happens without the setting. */
  readonly about: Message;
}

/** The settings of one part. */
export type SettingTable = Readonly<Record<string, Setting>>;

export type ValuesOf<Table extends SettingTable> = {
  readonly [Key in keyof Table]: NonNullable<ReturnType<Table[Key]['parse']>> | Table[Key]['fallback'];
};

export function setting<Value, const Fallback>(
  name: string,
  fallback: Fallback,
  syntax: Syntax<Value>,
  about: Message,
): Setting<Value, Fallback> {
  return { name, fallback, about, ...syntax };
}

/** The values of one part, without those of the others. */
export function sliceOf<Table extends SettingTable>(table: Table, values: ValuesOf<Table>): ValuesOf<Table> {
  return Object.fromEntries(Object.keys(table).map((key) => [key, values[key]])) as ValuesOf<Table>;
}

export function defaultsOf<Table extends SettingTable>(table: Table): ValuesOf<Table> {
  return Object.fromEntries(
    Object.entries(table).map(([key, { fallback }]) => [key, fallback]),
  ) as ValuesOf<Table>;
}

export function textThat(accepts: (text: string) => boolean, expected: Message): Syntax<string> {
  return { parse: (text) => (accepts(text) ? text : undefined), expected };
}

export const address = textThat((text) => text === 'localhost' || isIP(text) !== 0, {
  en: 'an IP address or localhost',
  ja: 'IP アドレスまたは localhost',
});

export const absolutePath = textThat(isAbsolute, { en: 'an absolute path', ja: '絶対パス' });
