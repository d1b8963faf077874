import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { DATE } from '../../arguments/values.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { periodOf } from './registration/period.ts';
import { scheduleLines } from './registration/schedule-file.ts';

export default defineCommand({
  name: 'ajsschedule',
  group: 'running',
  summary: {
    en: "Print a root jobnet's runs in a period, as a schedule information file",
    ja: 'ルートジョブネットの期間内の実行予定を、予定情報ファイルの形式で出力します',
  },
  options: {
    ...sharedOptions('F'),
    b: { value: DATE, required: true, about: { en: 'The first execution date', ja: '期間の最初の実行日' } },
    e: { value: DATE, required: true, about: { en: 'The last execution date', ja: '期間の最後の実行日' } },
    ...sharedOptions('json'),
  },
  operands: {
    name: 'root-jobnet',
    kind: 'unit',
    count: 'one',
    about: {
      en: 'It need not be registered',
      ja: 'ルートジョブネット名。実行登録されていなくてもかまいません',
    },
  },
  examples: [
    {
      line: 'ajsschedule -b 2027/5/1 -e 2027/5/31 /grp/net > may.txt',
      about: {
        en: 'The runs of May, to edit and give to ajsentry -p',
        ja: '5 月の実行予定を出力します。編集して ajsentry -p に渡せます',
      },
    },
  ],
  async run({ options, client, eachUnit, warn }) {
    const period = periodOf(options.b, options.e);
    await eachUnit(async ({ service, unit }) => {
      const { runs } = await client.call('registrations/schedule', { service, unit, period });
      if (options.json) printJson({ runs });
      else printLines(runs.flatMap(scheduleLines));
      if (runs.length > 0) return;
      warn({
        en: `${unit} has no run in that period. yakan why ${unit} --date DATE explains a day.`,
        ja: `${unit} には期間内の実行予定がありません。yakan why ${unit} --date 日付 で理由を確認できます。`,
      });
    });
  },
});
