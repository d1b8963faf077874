import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS } from '@yakan/core-model';
import { isManagerAway } from '@yakan/service/client/repeat.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { isManagerHost, isThisHost } from '../../arguments/own-host.ts';
import { integer } from '../../arguments/values.ts';
import { SENDING_OPTIONS, sendRequest } from './events/sending.ts';

export default defineCommand({
  name: 'jevsendd',
  group: 'events',
  summary: {
    en: 'Send a JP1 event, and try again until it is known to have arrived',
    ja: 'JP1 イベントを発行し、到達を確認できるまで再送します',
  },
  notes: [
    {
      en: 'However often it is sent, the event is stored once. It fails if -d is neither the manager, a host of its agents nor a peer.',
      ja: '何度再送しても、イベントは 1 件だけ登録されます。-d がマネージャー、エージェントのホスト、ピアのどれでもない場合はエラーになります。',
    },
  ],
  options: {
    ...SENDING_OPTIONS,
    d: { ...SENDING_OPTIONS.d, required: true },
    f: {
      value: integer('seconds', 1, 10),
      about: { en: 'The wait before the second try (default: 3)', ja: '最初の再送までの秒数（省略時は 3）' },
    },
    p: {
      value: integer('seconds', 3, 600),
      about: {
        en: 'The wait before each later try (default: 10)',
        ja: '2 回目以降の再送の間隔（秒。省略時は 10）',
      },
    },
    t: {
      value: integer('count', 0, 999),
      about: {
        en: 'How many later tries there are (default: 0)',
        ja: '2 回目以降の再送の回数（省略時は 0）',
      },
    },
  },
  examples: [
    {
      line: 'jevsendd -d localhost -i 992 -t 30',
      about: {
        en: 'Outlast five minutes without the manager',
        ja: 'マネージャーの停止を 5 分まで待って発行',
      },
    },
  ],
  failureExitCode: () => 1,
  async run({ options, client }) {
    // The manager cannot know every name that it is reached by, nor what its agents' hosts call themselves.
    const isKnown = isManagerHost(options.d, process.env) || isThisHost(options.d, process.env);
    const request = { ...sendRequest(options, randomUUID()), mustArrive: !isKnown };
    const { f = 3, p = 10, t = 0 } = options;
    for (let retries = 0; ; retries++) {
      try {
        await client.call('events/send', request);
        return;
      } catch (error) {
        if (!isManagerAway(error) || retries > t) throw error;
      }
      await sleep((retries === 0 ? f : p) * SECOND_MS);
    }
  },
});
