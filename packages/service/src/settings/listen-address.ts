import { BlockList, isIPv6 } from 'node:net';
import { YakanError } from '@yakan/core-model';
import type { Home } from '../home/home.ts';
import { readCertificate } from './read-certificate.ts';
import type { Settings } from './settings.ts';

export function checkListenAddress(home: Home, settings: Settings): void {
  const { listen, allowPlainHttp } = settings;
  if (readCertificate(home, settings) || allowPlainHttp === 'yes' || isLoopback(listen)) return;
  throw new YakanError(
    'bad-setting',
    {
      en: `YAKAN_LISTEN=${listen} would send tokens and job commands over the network unencrypted.`,
      ja: `YAKAN_LISTEN=${listen} では、トークンやジョブのコマンドが暗号化されずにネットワークを流れます。`,
    },
    {
      en: 'Make a certificate with `yakan certificate`, or set YAKAN_ALLOW_PLAIN_HTTP=yes if you trust the network.',
      ja: '`yakan certificate` で証明書を作成するか、信頼できるネットワークであれば YAKAN_ALLOW_PLAIN_HTTP=yes を設定してください。',
    },
  );
}

export function isLoopback(address: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return address === 'localhost' || loopback.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');
}

/** How this host reaches a manager, which may listen on every address. */
export function localUrl(listeningUrl: string): string {
  return listeningUrl.replace('//0.0.0.0:', '//127.0.0.1:').replace('//[::]:', '//[::1]:');
}
