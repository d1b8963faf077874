import { resolve } from 'node:path';
import { formatDay } from '@yakan/core-model';
import type { OptionDeclarations, ValueType } from '../../../arguments/declaration.ts';
import { choice, DATE, integer, nonEmpty, text } from '../../../arguments/values.ts';
import { QUEUE_OPTIONS } from './queue-options.ts';

const FILE = nonEmpty('file');

const START_TIME: ValueType<{ date?: string; time: string; seconds: number }> = {
  name: '[[[year/]month/]day.]hour:minute[:second]',
  expected: { en: 'a time such as 22:30 or 2027/05/01.22:30', ja: '22:30 や 2027/05/01.22:30 などの日時' },
  parse(value) {
    const [, date, time, seconds = 0] =
      /^(?:([\d/]+)[. ])?((?:[01]?\d|2[0-3]):[0-5]\d)(?::([0-5]\d))?$/.exec(value) ?? [];
    const day = date === undefined ? undefined : DATE.parse(date);
    if (time === undefined || (date !== undefined && day === undefined)) return undefined;
    return { date: day && formatDay(day), time, seconds: Number(seconds) };
  },
};

const VARIABLE: ValueType<{ name: string; value: string }> = {
  name: 'NAME=value',
  expected: { en: 'a name, = and a value', ja: '「変数名=値」の形式' },
  parse(given) {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(given) ?? [];
    return name === undefined ? undefined : { name, value };
  },
};

const TRANSFER: ValueType<{ source: string; destination?: string }> = {
  name: 'source[=destination]',
  expected: { en: 'a file, or two joined by =', ja: '「転送元」または「転送元=転送先」の形式' },
  parse(given) {
    const [, source, destination] = /^([^=]+)(?:=(.+))?$/.exec(given) ?? [];
    return source === undefined ? undefined : { source: resolve(source), destination };
  },
};

export const SUBMIT_OPTIONS = {
  ...QUEUE_OPTIONS,
  eu: {
    value: nonEmpty('user'),
    about: {
      en: 'The OS user, of those that you are mapped to',
      ja: '実行する OS ユーザー（マッピング済みのもの）',
    },
  },
  jn: {
    value: nonEmpty('job-name'),
    about: { en: "The job's name (default: the file's)", ja: 'ジョブ名（省略時は実行ファイル名）' },
  },
  pr: {
    value: integer('priority', 1, 5),
    about: { en: 'The priority; 5 is the highest', ja: '実行優先順位（5 が最高）' },
  },
  sc: {
    value: FILE,
    required: true,
    about: { en: "The file to run, on the agent's host", ja: 'エージェントホスト上の実行ファイル名' },
  },
  arg: {
    value: text('arguments'),
    about: { en: 'Its arguments, as the shell reads them', ja: '引数（シェルが解釈します）' },
  },
  w: {
    value: nonEmpty('work-path'),
    about: { en: 'The work path (default: the home)', ja: '作業用パス（省略時はホームディレクトリ）' },
  },
  shl: {
    value: nonEmpty('shell'),
    about: { en: 'The shell that starts the file', ja: '実行ファイルを起動するシェルのパス' },
  },
  res: {
    value: nonEmpty('resource'),
    about: { en: 'An exclusive resource to hold while it runs', ja: '実行中に占有する排他実行リソース名' },
  },
  st: { value: START_TIME, about: { en: 'Start no earlier than this', ja: '実行開始日時' } },
  el: {
    value: integer('minutes', 1, 1440),
    about: { en: 'Kill it after running this long', ja: '実行打ち切り時間（分）' },
  },
  si: { value: FILE, about: { en: 'Standard input', ja: '標準入力ファイル名' } },
  rs: {
    value: choice('q', 'h', 'd'),
    about: {
      en: 'If it is still queued at a warm start: keep (default), hold or discard it',
      ja: 'ウォームスタート時にキューに残っていた場合の扱い: そのまま（省略時）、保留、破棄',
    },
  },
  so: { value: FILE, about: { en: 'The same as -son', ja: '-son と同じです' } },
  son: {
    value: FILE,
    about: { en: 'Write standard output to this file', ja: '標準出力ファイル名（上書き）' },
  },
  soa: {
    value: FILE,
    about: { en: 'Append standard output to this file', ja: '標準出力ファイル名（追加書き）' },
  },
  se: { value: FILE, about: { en: 'The same as -sen', ja: '-sen と同じです' } },
  sen: {
    value: FILE,
    about: { en: 'Write standard error to this file', ja: '標準エラー出力ファイル名（上書き）' },
  },
  sea: {
    value: FILE,
    about: { en: 'Append standard error to this file', ja: '標準エラー出力ファイル名（追加書き）' },
  },
  ev: { value: FILE, about: { en: 'A file of environment variables', ja: '環境変数ファイル名' } },
  env: { value: VARIABLE, repeatable: 1000, about: { en: 'An environment variable', ja: '環境変数' } },
  h: {
    about: {
      en: 'Submit it held; jpqjobalt -r releases it',
      ja: '保留状態で登録します（jpqjobalt -r で解除）',
    },
  },
  t: {
    value: TRANSFER,
    repeatable: 4,
    about: {
      en: "A file of the manager's host to transfer, and keep",
      ja: 'マネージャーホストから転送するファイル（終了後も残します）',
    },
  },
  td: {
    value: TRANSFER,
    repeatable: 4,
    about: { en: 'The same, deleted when the job ends', ja: '転送し、ジョブの終了時に削除するファイル' },
  },
} as const satisfies OptionDeclarations;
