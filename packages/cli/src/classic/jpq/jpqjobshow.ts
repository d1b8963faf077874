import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { printJobs } from './queues/print-jobs.ts';
import { QUEUE_OPTIONS, scopeOf } from './queues/queue-options.ts';

export default defineCommand({
  name: 'jpqjobshow',
  group: 'submit-jobs',
  summary: {
    en: 'List the submit jobs and QUEUE jobs that have not ended',
    ja: '未終了のサブミットジョブ・QUEUE ジョブを一覧表示します',
  },
  options: { ...QUEUE_OPTIONS, ...sharedOptions('json') },
  exclusive: [['q', 'ah']],
  examples: [
    { line: 'jpqjobshow -q night', about: { en: 'Those of one queue', ja: '1 つのキューのジョブ' } },
  ],
  async run({ options, client }) {
    const { jobs } = await client.call('queued-jobs/list', { ...scopeOf(options), ended: false });
    printJobs(jobs, 'open', options.json);
  },
});
