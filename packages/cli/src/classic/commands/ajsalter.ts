import { YakanError } from '@yakan/core-model';
import { defineCommand } from '../framework/declaration.ts';
import { sharedOptions } from '../framework/shared-options.ts';
import { choice } from '../framework/values.ts';

const NO_LOG_FILES = {
  en: 'The scheduler log is a table, so there is no file to switch or copy. ajslogprint prints it, and YAKAN_LOG_DAYS limits it.',
  ja: 'スケジューラーログはデータベースにあるため、交代やコピーの対象となるファイルはありません。内容は ajslogprint で出力でき、保存日数は YAKAN_LOG_DAYS で設定します。',
};

export default defineCommand({
  name: 'ajsalter',
  summary: {
    en: 'Suppress the start of jobs in a scheduler service, or lift that',
    ja: 'スケジューラーサービスのジョブの実行を抑止、または抑止解除します',
  },
  notes: [NO_LOG_FILES],
  options: {
    ...sharedOptions('F'),
    s: {
      value: choice('none', 'EXEC'),
      about: {
        en: 'EXEC: nothing new starts, and running jobs go on. none: lift that',
        ja: 'EXEC は新しい実行を抑止します（実行中のジョブは続行）。none は抑止を解除します',
      },
    },
    o: { about: { en: 'Accepted with -c', ja: '-c と一緒に指定できます' } },
    c: {
      value: choice('CHANGE', 'COPY'),
      about: { en: 'Changes nothing, and says so in a warning', ja: '何も変更せず、その旨を警告します' },
    },
  },
  requires: { o: ['c'] },
  examples: [
    { line: 'ajsalter -s EXEC', about: { en: 'Let nothing new start', ja: '新しいジョブの開始を抑止' } },
  ],
  async run({ options: { s, c }, client, service, warn }) {
    if (!s && !c) {
      throw new YakanError('bad-argument', {
        en: 'The option -s or -c is required.',
        ja: 'オプション -s または -c を指定してください。',
      });
    }
    if (s) await client.call('services/suppress', { service, suppressed: s === 'EXEC' });
    if (c) warn(NO_LOG_FILES);
  },
});
