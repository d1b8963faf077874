import { CLIENT_BACK_OFF } from '@yakan/protocol/client/active-manager.ts';
import { type Client, createClient } from '@yakan/service/client/client.ts';
import { isManagerAway } from '@yakan/service/client/repeat.ts';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import type { Subject } from '../../terminal/job-output/kept-stream.ts';
import { say } from '../../terminal/language.ts';

interface Finding {
  /** Prefer the coming generation to the latest. */
  readonly next?: boolean;
  /** Told when the manager goes and when it is back. With it, the subject's client waits out an outage. */
  readonly onOutage?: (note: string) => void;
}

/** What `[service:]name[:@ID]` means now. The manager has to be up for this, whatever happens later. */
export async function findSubject(operand: string, { next, onOutage }: Finding): Promise<Subject> {
  const client = createClient();
  const {
    service,
    generation,
    autoSelect,
    unit: name,
  } = readUnitOperand(operand, true, { X: undefined }, process.env);
  const otherwise = next ? 'next' : 'latest';
  const { unit, run } = await client.call('runs/get', {
    service,
    unit: name,
    generation,
    autoSelect,
    otherwise,
  });
  return { client: onOutage ? patient(client, onOutage) : client, service, execId: run.execId, unit };
}

/** Only for requests that change nothing, since it sends them again. */
function patient(client: Client, tell: (note: string) => void): Client {
  return {
    async call(name, request, signal) {
      for (;;) {
        const answer = await client.call(name, request, signal).catch(passOutage);
        if (answer) return answer;
        tell(
          say({
            en: 'Lost the manager. Waiting for it to come back...',
            ja: 'マネージャーとの接続が切れました。復帰を待っています...',
          }),
        );
        // The request itself may be held until the next change, and so cannot show that the outage is over.
        let failures = 0;
        do {
          await pause(backOffMs(CLIENT_BACK_OFF, failures++), signal);
          signal?.throwIfAborted();
        } while (!(await client.call('units/list', { unit: '/' }, signal).catch(passOutage)));
        tell(say({ en: 'The manager is back.', ja: 'マネージャーに再接続しました。' }));
      }
    },
  };
}

function passOutage(error: unknown): undefined {
  if (!isManagerAway(error)) throw error;
}
