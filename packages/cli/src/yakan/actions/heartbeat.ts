import { YakanError } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { toTheSecond } from '../../terminal/times.ts';
import { webhookOf } from './alerts.ts';

export interface HeartbeatOptions {
  readonly every?: number;
  readonly header?: readonly string[];
  readonly remove?: true;
  readonly json?: true;
}

export async function heartbeat(
  url: string | undefined,
  { every, header, remove, json }: HeartbeatOptions,
): Promise<void> {
  const { call } = createClient();
  if (url === undefined ? every !== undefined || header !== undefined : remove) {
    throw new YakanError('bad-argument', {
      en: 'Give a URL to set the heartbeat, or --remove alone to end it.',
      ja: 'ハートビートを設定するには URL を、解除するには --remove だけを指定してください。',
    });
  }
  if (remove) {
    await call('alerts/remove-heartbeat', {});
    if (json) printJson({ heartbeat: null });
    else printLines([say({ en: 'Removed the heartbeat.', ja: 'ハートビートを解除しました。' })]);
    return;
  }
  const answer = await (url === undefined
    ? call('alerts/heartbeat', {})
    : call('alerts/set-heartbeat', { ...(await webhookOf(url, header)), seconds: every }));
  if (answer.heartbeat?.fault) process.exitCode = 1;
  if (json) {
    printJson(answer);
    return;
  }
  if (!answer.heartbeat) {
    printNote(
      say({
        en: 'No heartbeat is set. Set one with `yakan alert heartbeat URL`.',
        ja: 'ハートビートは設定されていません。`yakan alert heartbeat URL` で設定できます。',
      }),
    );
    return;
  }
  const { target, seconds, triedAt, fault } = answer.heartbeat;
  printLines([
    say({
      en: `The heartbeat goes to ${target} every ${seconds} seconds.`,
      ja: `ハートビートを ${seconds} 秒ごとに ${target} へ送信します。`,
    }),
  ]);
  if (triedAt === null) return;
  const at = toTheSecond(triedAt);
  if (fault)
    printNote(
      oneLine(
        say({
          en: `None arrived at ${at}: ${fault.en}`,
          ja: `${at} のハートビートは届いていません: ${fault.ja}`,
        }),
      ),
    );
  else
    printLines([
      say({ en: `The last was accepted at ${at}.`, ja: `最後のハートビートは ${at} に受け付けられました。` }),
    ]);
}
