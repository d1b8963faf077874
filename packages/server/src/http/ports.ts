import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { SECOND_MS, systemErrorCode, withCause, YakanError } from '@yakan/core-model';

export interface PortOptions {
  readonly host: string;
  readonly port: number;
  /** PEM. With it `host` and `port` speak TLS, and this host is served on a free loopback port. */
  readonly tls?: { readonly cert: string; readonly key: string };
}

export interface Ports {
  readonly url: string;
  readonly secureUrl?: string;
  close(): void;
}

/** Connections outlast a load balancer's usual minute, and a large file may take any time to arrive. */
const LIMITS = { keepAliveTimeout: 72 * SECOND_MS, requestTimeout: 0 };

/** The ports are open for the life of the manager, whether it is active or not. */
export async function openPorts({ host, port, tls }: PortOptions, serve: RequestListener): Promise<Ports> {
  const plain = createServer(LIMITS, serve);
  let secure: Server | undefined;
  const close = (): void => {
    for (const server of [plain, secure]) server?.close().closeAllConnections();
  };
  try {
    await once(tls ? plain.listen(0, '127.0.0.1') : plain.listen(port, host), 'listening');
    secure = tls && createSecureServer({ ...LIMITS, ...tls }, serve);
    if (secure) await once(secure.listen(port, host), 'listening');
  } catch (error) {
    close();
    throw cannotListen(`${host}:${port}`, error);
  }
  return {
    url: urlOf('http', tls ? '127.0.0.1' : host, plain.address()),
    secureUrl: secure && urlOf('https', host, secure.address()),
    close,
  };
}

function urlOf(scheme: string, host: string, address: unknown): string {
  const reachedAt = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `${scheme}://${reachedAt.includes(':') ? `[${reachedAt}]` : reachedAt}:${(address as AddressInfo).port}`;
}

function cannotListen(address: string, error: unknown): YakanError {
  const hint = {
    en: 'Choose another with YAKAN_PORT; 0 takes a free one.',
    ja: 'YAKAN_PORT で別のポートを指定してください（0 は空きポート）。',
  };
  if (systemErrorCode(error) === 'EADDRINUSE') {
    return new YakanError(
      'port-in-use',
      { en: `The port ${address} is already in use.`, ja: `ポート ${address} はすでに使用されています。` },
      hint,
    );
  }
  return new YakanError(
    'bad-setting',
    withCause({ en: `Cannot listen on ${address}`, ja: `${address} で待ち受けできません` }, error),
    hint,
  );
}
