/** libpq's `sslmode` and its kin, as options of Node's TLS. The files are read for each connection, so they can be renewed. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  checkServerIdentity,
  type ConnectionOptions,
  createSecureContext,
  type PeerCertificate,
  type SecureVersion,
} from 'node:tls';
import { type Message, withCause } from '@yakan/core-model';
import { badUrl, type Host, isSocket, type Parameters } from './database-url.ts';

/** Whether each try at a host is encrypted. */
export function encryptionsFor(host: Host, parameters: Parameters): boolean[] {
  const mode = modeOf(parameters);
  if (isSocket(host) || mode === 'disable') return [false];
  return mode === 'allow' ? [false, true] : mode === 'prefer' ? [true, false] : [true];
}

export function tlsOptions({ name }: Host, parameters: Parameters): ConnectionOptions {
  const mode = modeOf(parameters);
  const rootFile = rootFileOf(parameters);
  // libpq knows no authorities without a file. Node's own are tried then, which prove nothing without the name.
  const checksName = mode === 'verify-full' || (mode === 'verify-ca' && rootFile === undefined);
  const certificateFile =
    parameters.sslcertmode === 'disable' ? undefined : (parameters.sslcert ?? usualFile('postgresql.crt'));
  const keyFile = parameters.sslkey ?? usualPath('postgresql.key');
  const files = {
    ca: rootFile && read('sslrootcert', rootFile),
    crl: rootFile && revocationLists(parameters),
    cert: certificateFile && read('sslcert', certificateFile),
    key: certificateFile && read('sslkey', keyFile),
  };
  try {
    return {
      secureContext: createSecureContext({
        ...files,
        passphrase: parameters.sslpassword,
        minVersion: parameters.ssl_min_protocol_version as SecureVersion | undefined,
        maxVersion: parameters.ssl_max_protocol_version as SecureVersion | undefined,
      }),
      servername: isIP(name) ? undefined : name,
      rejectUnauthorized: checksName || rootFile !== undefined,
      checkServerIdentity: (_, certificate) => (checksName ? checkName(name, certificate) : undefined),
    };
  } catch (error) {
    const names = `${certificateFile ?? 'sslcert'}, ${keyFile}, sslpassword, sslcrl`;
    throw badUrl(withCause({ en: `check ${names}`, ja: `${names} を確認してください` }, error));
  }
}

/** What to do about a certificate that was refused. */
export function certificateHint(
  { name }: Host,
  parameters: Parameters,
  certificate: PeerCertificate,
  isNameWrong: boolean,
): Message {
  const subject = certificate.subjectaltname ?? nameOf(certificate.subject);
  if (isNameWrong) {
    return {
      en: `The server's certificate is for ${subject}, not ${name}. Connect by one of its names, or use sslmode=verify-ca with sslrootcert.`,
      ja: `サーバーの証明書は ${subject} のもので、${name} とは一致しません。証明書にある名前で接続するか、sslmode=verify-ca と sslrootcert を指定してください。`,
    };
  }
  const { valid_to: until } = certificate;
  const issuer = nameOf(certificate.issuer);
  const root = rootFileOf(parameters);
  return {
    en: `The server's certificate for ${subject}, issued by ${issuer} and valid until ${until}, does not pass ${root ?? 'the public authorities'}. Name the file with its issuer's certificate in the URL, as sslrootcert=/path/to/ca.crt.`,
    ja: `サーバーの証明書（${subject}、発行者 ${issuer}、有効期限 ${until}）を${root ? ` ${root} ` : '公的な認証局'}で検証できません。発行者の証明書のファイルを、URL に sslrootcert=/path/to/ca.crt の形で指定してください。`,
  };
}

function modeOf({ sslmode, sslrootcert, sslnegotiation }: Parameters): string {
  const mode = sslmode ?? (sslrootcert === 'system' ? 'verify-full' : 'prefer');
  if (sslrootcert === 'system' && mode !== 'verify-full' && mode !== 'disable')
    throw badUrl({
      en: 'sslrootcert=system needs sslmode=verify-full',
      ja: 'sslrootcert=system には sslmode=verify-full が必要です',
    });
  if (sslnegotiation === 'direct' && (mode === 'allow' || mode === 'prefer'))
    throw badUrl({
      en: 'sslnegotiation=direct needs sslmode=require or more',
      ja: 'sslnegotiation=direct には require 以上の sslmode が必要です',
    });
  return mode;
}

/** With one, every mode checks the issuer. A file that is named must be there, lest a slip of the pen turn that off. */
function rootFileOf({ sslmode, sslrootcert }: Parameters): string | undefined {
  return sslrootcert === 'system' || sslmode === 'no-verify'
    ? undefined
    : (sslrootcert ?? usualFile('root.crt'));
}

/** Node reads only the first list of a text. */
function revocationLists({ sslcrl, sslcrldir }: Parameters): string[] {
  const inFolder =
    sslcrldir === undefined ? [] : reading('sslcrldir', sslcrldir, () => readdirSync(sslcrldir));
  const files = [
    sslcrl ?? (sslcrldir === undefined ? usualFile('root.crl') : undefined),
    ...inFolder.filter((file) => /\.r\d+$/.test(file)).map((file) => join(sslcrldir ?? '', file)),
  ];
  return files.flatMap((file) =>
    file === undefined ? [] : read('sslcrl', file).split(/(?<=-----END X509 CRL-----)(?=\s*-----BEGIN)/),
  );
}

/** libpq also takes an address in the common name, unless the certificate lists addresses. */
function checkName(name: string, certificate: PeerCertificate): Error | undefined {
  const listsAddresses = certificate.subjectaltname?.includes('IP Address:') ?? false;
  const isCommonName = isIP(name) !== 0 && !listsAddresses && certificate.subject.CN === name;
  return isCommonName ? undefined : checkServerIdentity(name, certificate);
}

function nameOf(party: object): string {
  return Object.entries(party)
    .map(([key, value]) => `${key}=${String(value)}`)
    .join(', ');
}

function usualPath(name: string): string {
  return join(homedir(), '.postgresql', name);
}

function usualFile(name: string): string | undefined {
  return existsSync(usualPath(name)) ? usualPath(name) : undefined;
}

function read(parameter: string, file: string): string {
  const text = reading(parameter, file, () => readFileSync(file, 'latin1'));
  if (text.includes('-----BEGIN ')) return text;
  throw badUrl({
    en: `${parameter} ${file} is not in PEM format`,
    ja: `${parameter} ${file} は PEM 形式ではありません`,
  });
}

function reading<T>(parameter: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw badUrl(
      withCause(
        { en: `cannot read ${parameter} ${path}`, ja: `${parameter} ${path} を読み込めません` },
        error,
      ),
    );
  }
}
