import { integer } from '@yakan/core-model';
import { address, setting, type Syntax, type ValuesOf } from '@yakan/system/settings/setting.ts';

const communities: Syntax<readonly string[]> = {
  parse: (text) => (/^[^\s,]+(, *[^\s,]+)*$/.test(text) ? text.split(/, */) : undefined),
  expected: { en: 'names separated by commas', ja: 'コンマで区切った名前' },
  secret: true,
};

export const SNMP_SETTINGS = {
  snmpPort: setting('YAKAN_SNMP_PORT', undefined, integer(0, 65535), {
    en: 'The UDP port for traps. The usual one, 162, needs root or `CAP_NET_BIND_SERVICE`. Without it, no traps are received.',
    ja: 'トラップを受信する UDP ポートです。標準の 162 番には root または `CAP_NET_BIND_SERVICE` が必要です。省略すると受信しません。',
  }),
  snmpListen: setting('YAKAN_SNMP_LISTEN', '127.0.0.1', address, {
    en: 'The address on which traps are received.',
    ja: 'トラップを受信するアドレスです。',
  }),
  snmpCommunities: setting('YAKAN_SNMP_COMMUNITIES', undefined, communities, {
    en: 'The communities whose traps are accepted. `YAKAN_SNMP_PORT` requires it.',
    ja: '受け付けるコミュニティ名です。`YAKAN_SNMP_PORT` を設定する場合は必須です。',
  }),
};

export type SnmpSettings = ValuesOf<typeof SNMP_SETTINGS>;
