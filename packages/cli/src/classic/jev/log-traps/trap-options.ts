import { join, resolve } from 'node:path';
import {
  decodeTextFile,
  DEFAULT_PATTERN_DIALECT,
  type LogTrap,
  type Message,
  type PatternDialect,
  type TextEncoding,
  YakanError,
} from '@yakan/core-model';
import { Faults, faultsError, parseTrapActionFile, type TrapActionFile } from '@yakan/events';
import type { Home } from '@yakan/service/home/home.ts';
import { readSettingsFile } from '@yakan/system/files/settings-file.ts';
import type { OptionDeclarations, OptionValues } from '../../../arguments/declaration.ts';
import { integer, matching, nonEmpty } from '../../../arguments/values.ts';

const MOST_FILES = 100;

export const TRAP_NAME = matching('name', /^[a-z\d][\w-]{0,29}$/i, {
  en: 'up to 30 letters, digits, - and _, beginning with a letter or a digit',
  ja: '英数字で始まる 30 文字以内の英数字、-、_',
});

const LABEL: Message = { en: 'up to 255 characters', ja: '255 文字以内の文字列' };

// prettier-ignore
export const TRAP_OPTIONS = {
  f: { value: nonEmpty('file'), about: { en: 'The action definition file. Default: jevlog.conf in the home', ja: '動作定義ファイル。省略時はホームの jevlog.conf' } },
  t: { value: integer('seconds', 1, 86_400), about: { en: 'The interval between looks. Default: 10', ja: '監視間隔。省略時は 10' } },
  m: { value: integer('bytes', 1, 1024), about: { en: 'A message is cut to one byte less. Default: 512', ja: 'メッセージはこれより 1 バイト短く切り詰めます。省略時は 512' } },
  h: { about: { en: 'Read the logs from their top', ja: 'ログを先頭から読み込みます' } },
  n: { value: nonEmpty('name'), about: { en: 'No effect, since a trap is no process of its own', ja: 'トラップは独立したプロセスではないため効果はありません' } },
  p: { value: matching('program', /^.{1,255}$/, LABEL), about: { en: 'Added to PRODUCT_NAME', ja: 'PRODUCT_NAME に付けるプログラム名' } },
  r: { about: { en: 'Wait for logs that are not there yet', ja: 'ログファイルがなければ作成されるまで待ちます' } },
  s: { value: matching('server', /^.{1,255}$/, LABEL), about: { en: 'Recorded as the destination of the events', ja: 'イベントの送信先として記録します' } },
  a: { value: TRAP_NAME, about: { en: 'A name for the trap', ja: '監視名' } },
} as const satisfies OptionDeclarations;

/** Where a trap is asked for. */
export interface TrapSite {
  readonly home: Home;
  /** What relative paths start from. */
  readonly folder: string;
  readonly dialect: PatternDialect | undefined;
  readonly encoding: TextEncoding | undefined;
  readonly warn: (message: Message) => void;
}

export function trapOf(
  options: OptionValues<typeof TRAP_OPTIONS>,
  files: readonly string[],
  site: TrapSite,
): LogTrap {
  if (files.length === 0 || files.length > MOST_FILES) {
    throw new YakanError('bad-argument', {
      en: `A trap needs from 1 to ${MOST_FILES} log files.`,
      ja: `ログファイルを 1～${MOST_FILES} 個指定してください。`,
    });
  }
  const actionFile = resolve(site.folder, options.f ?? join(site.home.dir, 'jevlog.conf'));
  const { layout, rules } = readActionFile(actionFile, site);
  const source = {
    files: files.map((file) => resolve(site.folder, file)),
    layout,
    intervalSeconds: options.t ?? 10,
    // JP1 counts the zero byte that ends a message.
    maxEventBytes: (options.m ?? 512) - 1,
    readsFromTop: options.h,
    failsWithoutFile: !options.r,
    encoding: site.encoding,
  };
  return { name: options.a, actionFile, source, rules, program: options.p, destination: options.s };
}

export function readActionFile(
  file: string,
  site: Pick<TrapSite, 'dialect' | 'encoding' | 'warn'>,
): TrapActionFile {
  const faults = new Faults();
  const read = parseTrapActionFile(
    readTrapText(file, site.encoding),
    site.dialect ?? DEFAULT_PATTERN_DIALECT,
    faults,
  );
  if (faults.of(file).length > 0) throw faultsError(faults.of(file));
  const needless = read.needless.join(', ');
  if (needless !== '') {
    site.warn({
      en: `${file}: no effect, since a trap keeps trying and drops no event: ${needless}`,
      ja: `${file}: トラップは再試行を続け、イベントを破棄しないため、次の指定に効果はありません: ${needless}`,
    });
  }
  return read;
}

/** The locale settles only what the bytes leave open. */
export function readTrapText(file: string, encoding: TextEncoding | undefined): string {
  return decodeTextFile(file, readSettingsFile(file), { likely: encoding }).text;
}
