import { YakanError } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { choice } from '../../arguments/values.ts';
import { printLines } from '../../terminal/output.ts';

export default defineCommand({
  name: 'ajsalter',
  group: 'services',
  summary: {
    en: 'Suppress the start of jobs in a scheduler service, or switch its log file',
    ja: 'スケジューラーサービスのジョブの実行の抑止と、スケジューラーログファイルの交代をします',
  },
  options: {
    ...sharedOptions('F'),
    s: {
      value: choice('none', 'EXEC'),
      about: {
        en: 'EXEC: nothing new starts, and running jobs go on. none: lift that',
        ja: 'EXEC は新しい実行を抑止します（実行中のジョブは続行）。none は抑止を解除します',
      },
    },
    o: {
      about: {
        en: 'Print the name of the log file that was in use',
        ja: '交代前のスケジューラーログファイル名を出力します',
      },
    },
    c: {
      value: choice('CHANGE', 'COPY'),
      about: {
        en: 'CHANGE: empty the other log file and go on there. COPY: copy the file in use over the other, and empty it',
        ja: 'CHANGE はもう一方のログファイルを空にして交代します。COPY は使用中のファイルをもう一方にコピーして空にします',
      },
    },
  },
  requires: { o: ['c'] },
  examples: [
    { line: 'ajsalter -s EXEC', about: { en: 'Let nothing new start', ja: '新しいジョブの開始を抑止' } },
  ],
  async run({ options: { s, o, c }, client, service }) {
    if (!s && !c) {
      throw new YakanError('bad-argument', {
        en: 'The option -s or -c is required.',
        ja: 'オプション -s または -c を指定してください。',
      });
    }
    if (s) await client.call('services/suppress', { service, suppressed: s === 'EXEC' });
    if (!c) return;
    const { file } = await client.call('services/rotate-log', {
      service,
      how: c === 'COPY' ? 'copy' : 'change',
    });
    if (o) printLines([file]);
  },
});
