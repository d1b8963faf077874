import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { printJobs } from './queues/print-jobs.ts';
import { QUEUE_OPTIONS, scopeOf } from './queues/queue-options.ts';

export default defineCommand({
  name: 'jpqendjobshow',
  group: 'submit-jobs',
  summary: {
    en: 'List the submit jobs and QUEUE jobs that have ended',
    ja: '終了したサブミットジョブ・QUEUE ジョブを一覧表示します',
  },
  options: { ...QUEUE_OPTIONS, ...sharedOptions('json') },
  exclusive: [['q', 'ah']],
  examples: [
    { line: 'jpqendjobshow -q night', about: { en: 'Those of one queue', ja: '1 つのキューのジョブ' } },
  ],
  async run({ options, client }) {
    const { jobs } = await client.call('queued-jobs/list', { ...scopeOf(options), ended: true });
    printJobs(jobs, 'ended', options.json);
  },
});
