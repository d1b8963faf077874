import { defineCommand } from '../../arguments/declaration.ts';
import { SENDING_OPTIONS, sendRequest } from './events/sending.ts';

export default defineCommand({
  name: 'jevsend',
  group: 'events',
  summary: { en: 'Send a JP1 event', ja: 'JP1 イベントを発行します' },
  options: SENDING_OPTIONS,
  examples: [
    {
      line: 'jevsend -i 992 -m "sales.csv is ready" -e SEVERITY=Notice',
      about: { en: 'Fire the jobs that wait for the event 992', ja: 'イベント 992 を待つジョブに通知' },
    },
  ],
  failureExitCode: () => 1,
  async run({ options, client }) {
    await client.call('events/send', sendRequest(options));
  },
});
