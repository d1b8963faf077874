import { defineCommand } from '../../arguments/declaration.ts';
import { JOB_OPTIONS, scopeOf } from './queues/queue-options.ts';

export default defineCommand({
  name: 'jpqjobcan',
  group: 'submit-jobs',
  summary: {
    en: 'Take a job off its queue, or kill it if it is running',
    ja: 'ジョブをキャンセルします（実行中の場合は強制終了します）',
  },
  options: JOB_OPTIONS,
  exclusive: [['q', 'ah']],
  examples: [{ line: 'jpqjobcan -j 12345', about: { en: 'Cancel one job', ja: 'ジョブ 1 件をキャンセル' } }],
  async run({ options, client }) {
    await client.call('queued-jobs/operate', { ...scopeOf(options), number: options.j, action: 'cancel' });
  },
});
