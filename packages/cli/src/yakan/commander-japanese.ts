// Commander has no translations, and its errors have no facts apart from their text. So its phrases are
// translated here as a catalogue would do it, and one that is not listed stays in English.
import type { Message } from '@yakan/core-model';
import { Help, type HelpConfiguration } from 'commander';

type Phrases = readonly (readonly [english: RegExp, japanese: string])[];

const TITLES: Readonly<Record<string, string>> = {
  'Usage:': '使い方:',
  'Arguments:': '引数:',
  'Options:': 'オプション:',
  'Commands:': 'コマンド:',
};

const HELP_WORDS: Phrases = [
  [/\(choices: /, '(選択肢: '],
  [/(\(|, )default: /, '$1既定値: '],
];

const USAGE_FAULTS: Phrases = [
  [/^missing required argument ('.*')/, '引数 $1 を指定してください。'],
  [/^option ('.*') argument missing$/, 'オプション $1 の値を指定してください。'],
  [/^required option ('.*') not specified/, 'オプション $1 を指定してください。'],
  [/^option ('.*?') argument ('.*') is invalid\. /, 'オプション $1 に $2 は指定できません。'],
  [/^command-argument value ('.*') is invalid for argument ('.*?')\. /, '引数 $2 に $1 は指定できません。'],
  [/^option ('.*') cannot be used with option ('.*')/, 'オプション $1 と $2 は同時に指定できません。'],
  [/^unknown option ('.*') ?/, 'オプション $1 はありません。'],
  [/^unknown command ('.*') ?/, 'コマンド $1 はありません。'],
  [/^too many arguments.* Expected (\d+) .* got (\d+)\./, '引数は $1 個までですが、$2 個指定されています。'],
  [/Allowed choices are (.*)\.$/, '指定できる値は $1 です。'],
  [/\(Did you mean (?:one of )?(.*)\?\)$/, '$1 の誤りではありませんか。'],
];

function translate(text: string, phrases: Phrases): string {
  return phrases.reduce((result, [english, japanese]) => result.replace(english, japanese), text);
}

export const JAPANESE_HELP: HelpConfiguration = {
  styleTitle: (title) => TITLES[title] ?? title,
  optionDescription: (option) => translate(new Help().optionDescription(option), HELP_WORDS),
  argumentDescription: (argument) => translate(new Help().argumentDescription(argument), HELP_WORDS),
};

/** What the message of a `CommanderError` says is wrong, on one line. */
export function usageFault(message: string): Message {
  const en = message.replace(/^error: /, '').replaceAll('\n', ' ');
  return { en, ja: translate(en, USAGE_FAULTS) };
}
