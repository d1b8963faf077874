import { defineCommand } from '../../arguments/declaration.ts';
import { JOB_OPTIONS, scopeOf } from './queues/queue-options.ts';

export default defineCommand({
  name: 'jpqjobalt',
  group: 'submit-jobs',
  summary: {
    en: 'Hold or release a job that is in a queue',
    ja: 'キュー内のジョブを保留、または保留解除します',
  },
  options: {
    ...JOB_OPTIONS,
    h: { about: { en: 'Hold it', ja: '保留します' } },
    r: { about: { en: 'Release it', ja: '保留を解除します' } },
  },
  exactlyOne: [['h', 'r']],
  exclusive: [['q', 'ah']],
  examples: [
    { line: 'jpqjobalt -j 12345 -r', about: { en: 'Release a held job', ja: '保留中のジョブを保留解除' } },
  ],
  async run({ options, client }) {
    const action = options.h ? 'hold' : 'release';
    await client.call('queued-jobs/operate', { ...scopeOf(options), number: options.j, action });
  },
});
