import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { connect as connectTls, createSecureContext, type SecureContext } from 'node:tls';
import { SECOND_MS, verbatim } from '@yakan/core-model';
import { pathFrom } from '../../launch/input-files.ts';
import type { Connection } from './connection-file.ts';
import { readInput } from '../input-files.ts';
import { FILE_LIMITS } from './file-limits.ts';
import { HttpFault, step } from './return-codes.ts';

/** So that a long call outlasts a firewall's idle limit, and a peer that has vanished is noticed. */
const KEEP_ALIVE_MS = 60 * SECOND_MS;

/** Nothing for plain HTTP. Relative names start from the folder of the connection file. */
export async function prepareTls(
  connection: Connection,
  connectionFile: string,
): Promise<SecureContext | undefined> {
  const { url, caFile, crlFile, minTlsVersion } = connection;
  if (url.protocol !== 'https:') return undefined;
  const read = async (name: string | undefined, label: string): Promise<string[] | undefined> => {
    if (name === undefined) return undefined;
    const path = pathFrom(dirname(connectionFile), name);
    return pemBlocks(
      await step('connection-file', path, () => readInput(path, FILE_LIMITS.certificates)),
      label,
    );
  };
  return step('connection-file', connectionFile, async () =>
    createSecureContext({
      ca: await read(caFile, 'CERTIFICATE'),
      crl: await read(crlFile, 'X509 CRL'),
      minVersion: minTlsVersion,
      // OpenSSL refuses the signatures of the old versions at any higher level.
      ...(['TLSv1', 'TLSv1.1'].includes(minTlsVersion) && { ciphers: 'DEFAULT@SECLEVEL=0' }),
    }),
  );
}

/** Node reads only the first revocation list of a text, and only PEM. */
function pemBlocks(bytes: Buffer, label: string): string[] {
  const blocks = bytes.toString('latin1').match(/-----BEGIN [^-]+-----[^-]+-----END [^-]+-----/g);
  const fromDer = (): string => bytes.toString('base64').replace(/.{1,64}/g, '$&\n');
  return blocks ?? [`-----BEGIN ${label}-----\n${fromDer()}-----END ${label}-----`];
}

/** A connection to the server, or to a proxy that forwards plain HTTP. */
export async function connect(
  connection: Connection,
  secureContext: SecureContext | undefined,
): Promise<Socket> {
  const { url, proxy, localAddress } = connection;
  const peer = proxy?.url ?? url;
  const socket = connectTcp({
    host: hostOf(peer),
    port: portOf(peer),
    localAddress,
    family: localAddress === undefined ? undefined : isIP(localAddress),
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  await step('connect', authorityOf(peer), () => once(socket, 'connect'));
  if (secureContext === undefined) return socket;

  if (proxy) await step('proxy', authorityOf(peer), () => tunnel(socket, url, proxy.authorization));
  const host = hostOf(url);
  const servername = isIP(host) === 0 ? host : undefined;
  const secure = connectTls({ socket, host, servername, secureContext, rejectUnauthorized: true });
  await step('tls', authorityOf(url), () => once(secure, 'secureConnect'));
  return secure;
}

async function tunnel(socket: Socket, url: URL, authorization: string | undefined): Promise<void> {
  const path = authorityOf(url);
  const headers = {
    Host: path,
    ...(authorization !== undefined && { 'Proxy-Authorization': authorization }),
  };
  const asked = request({ method: 'CONNECT', path, headers, createConnection: () => socket }).end();
  const [{ statusCode = 0 }] = (await once(asked, 'connect')) as [IncomingMessage];
  if (statusCode < 200 || statusCode >= 300) throw new HttpFault('proxy', verbatim(`HTTP ${statusCode}`));
}

export function authorityOf(url: URL): string {
  return `${url.hostname}:${portOf(url)}`;
}

function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[(.*)\]$/, '$1');
}

function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}
