import { YakanError } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { readTextFile } from '../../files/text-file.ts';
import { currentLanguage, say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';

export interface AlertOptions {
  readonly webhook?: string;
  readonly header?: readonly string[];
  readonly mail?: readonly string[];
  readonly name?: string;
  readonly unit?: string[];
  readonly exceptUnit?: string[];
  readonly occasion?: string[];
  readonly exceptOccasion?: string[];
  readonly json?: true;
}

type Test = Api['alerts/test']['response']['tests'][number];

const TITLES = [
  { en: 'Name', ja: '名前' },
  { en: 'Type', ja: '種類' },
  { en: 'To', ja: '宛先' },
  { en: 'Units', ja: 'ユニット' },
  { en: 'Occasions', ja: '契機' },
];

const NO_ALERT = {
  en: 'There is no alert. Add one with `yakan alert add`.',
  ja: 'アラートはありません。`yakan alert add` で追加できます。',
};

export async function add(options: AlertOptions): Promise<void> {
  const { call } = createClient();
  const language = currentLanguage();
  const { name, unissued } = await call('alerts/add', {
    to: await destinationOf(options),
    name: options.name,
    language,
    units: options.unit,
    exceptUnits: options.exceptUnit,
    occasions: options.occasion,
    exceptOccasions: options.exceptOccasion,
  });
  if (!options.json)
    printLines([say({ en: `Added the alert "${name}".`, ja: `アラート "${name}" を追加しました。` })]);
  if (unissued.length > 0) {
    printNote(
      say({
        en: `The manager is set not to issue these events, so no alert tells of them: ${unissued.join(', ')}`,
        ja: `次のイベントは発行しない設定になっているため、通知されません: ${unissued.join(', ')}`,
      }),
    );
  }
  const [outcome] = await sendTests(name, options);
  if (options.json) printJson(outcome);
  if (outcome?.arrived) return;
  printNote(
    say({
      en: `The alert is kept. Mend the cause and run \`yakan alert test ${name}\`, or \`yakan alert remove ${name}\`.`,
      ja: `アラートは登録されています。原因を取り除いて \`yakan alert test ${name}\` を実行するか、\`yakan alert remove ${name}\` で削除してください。`,
    }),
  );
}

export async function list({ json }: AlertOptions): Promise<void> {
  const listing = await createClient().call('alerts/list', {});
  if (json) printJson(listing);
  else if (listing.alerts.length === 0) printNote(say(NO_ALERT));
  else
    printLines(
      formatTable([
        TITLES.map(say),
        ...listing.alerts.map(({ name, type, target, limits }) => [
          name,
          type,
          target,
          limitText(limits?.units, limits?.exceptUnits),
          limitText(limits?.occasions, limits?.exceptOccasions),
        ]),
      ]),
    );
}

function limitText(only: readonly string[] = [], except: readonly string[] = []): string {
  const within = only.join(', ') || say({ en: 'all', ja: 'すべて' });
  const but = except.join(', ');
  return oneLine(but ? say({ en: `${within} except ${but}`, ja: `${within}（${but} を除く）` }) : within);
}

export async function remove(name: string): Promise<void> {
  await createClient().call('alerts/remove', { name });
  printLines([say({ en: `Removed the alert "${name}".`, ja: `アラート "${name}" を削除しました。` })]);
}

export async function test(name: string | undefined, options: AlertOptions): Promise<void> {
  const tests = await sendTests(name, options);
  if (tests.length === 0) throw new YakanError('alert-not-found', NO_ALERT);
  if (options.json) printJson({ tests });
}

async function sendTests(name: string | undefined, { json }: AlertOptions): Promise<readonly Test[]> {
  const { tests } = await createClient().call('alerts/test', { name });
  if (tests.some(({ arrived }) => !arrived)) process.exitCode = 1;
  for (const { name: alert, target, arrived, reason } of json ? [] : tests) {
    const cause = reason ? `: ${say(reason)}` : '';
    const words = arrived
      ? {
          en: `${alert}: the test message was accepted for ${target}`,
          ja: `${alert}: ${target} へのテストメッセージは受け付けられました`,
        }
      : {
          en: `${alert}: the test message did not arrive at ${target}`,
          ja: `${alert}: ${target} にテストメッセージが届きませんでした`,
        };
    if (arrived) printLines([oneLine(say(words) + cause)]);
    else printNote(oneLine(say(words) + cause));
  }
  return tests;
}

async function destinationOf({
  webhook,
  header,
  mail,
}: AlertOptions): Promise<Api['alerts/add']['request']['to']> {
  if (mail) return { mail: [...mail] };
  if (webhook === undefined) {
    throw new YakanError('bad-argument', {
      en: 'Say where alerts go, with --webhook URL or --mail ADDRESS.',
      ja: '--webhook URL か --mail アドレス で通知先を指定してください。',
    });
  }
  const { url, headers } = await webhookOf(webhook, header);
  return { webhook: url, headers };
}

/** `-` stands for a URL on standard input. */
export async function webhookOf(
  given: string,
  headers: readonly string[] = [],
): Promise<{ url: string; headers: Record<string, string> }> {
  const url = given === '-' ? (await readTextFile('-')).text.trim() : given;
  return { url, headers: Object.fromEntries(headers.map(parseHeader)) };
}

function parseHeader(text: string): [string, string] {
  const [, name, value = ''] = /^([^:\s]+):\s*(.*)$/s.exec(text) ?? [];
  if (name !== undefined) return [name, value];
  throw new YakanError('bad-argument', {
    en: 'A header is written as "Name: value".',
    ja: 'ヘッダーは "名前: 値" の形式で指定してください。',
  });
}
