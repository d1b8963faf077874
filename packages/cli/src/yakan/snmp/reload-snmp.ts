import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';

const OFF = {
  en: 'No traps are received, since YAKAN_SNMP_PORT is not set.',
  ja: 'YAKAN_SNMP_PORT が設定されていないため、トラップは受信していません。',
};

export async function reloadSnmp({ check, json }: { check?: true; json?: true }): Promise<void> {
  const result = await createClient().call('snmp/reload', { checkOnly: check });
  if (json) {
    printJson(result);
    return;
  }
  const { port, warnings } = result;
  for (const warning of warnings) printNote(say(warning));
  const done = check
    ? { en: 'The files have no faults.', ja: 'ファイルに誤りはありません。' }
    : { en: 'The files are in force.', ja: 'ファイルを反映しました。' };
  const on = {
    en: `Traps are received on UDP port ${port}.`,
    ja: `UDP ポート ${port} でトラップを受信しています。`,
  };
  printLines([say(done), say(port === null ? OFF : on)]);
}
