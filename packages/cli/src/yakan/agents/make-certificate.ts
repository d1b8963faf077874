// The certificate library needs this loaded before it.
import 'reflect-metadata';
import { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import * as x509 from '@peculiar/x509';
import { DAY_MS, YakanError } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { say } from '../../terminal/language.ts';
import { printLines, printNote } from '../../terminal/output.ts';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
/** Hosts trust this very certificate, so its expiry would stop the batch and protect nothing. */
const VALID_DAYS = 20 * 365;
const DNS_NAME = /^(?=.{1,253}$)[\w-]+(\.[\w-]+)*$/;

export async function makeCertificate(
  given: readonly string[],
  { replace }: { replace?: true },
): Promise<void> {
  const home = resolveHome(process.env);
  const bad = given.find((name) => !isIP(name) && !DNS_NAME.test(name));
  if (bad !== undefined) throw badName(bad);
  if (!replace && existsSync(home.certificateFile)) throw alreadyMade(home.certificateFile);
  const own = [hostname(), 'localhost'].filter((name) => DNS_NAME.test(name));
  const names = [...new Set([...given, ...own, '127.0.0.1', '::1'])];

  const keys = await crypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: 'CN=Yakan manager',
    // A host whose clock is behind must accept it too.
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(Date.now() + VALID_DAYS * DAY_MS),
    signingAlgorithm: ALGORITHM,
    keys,
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(
        names.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value })),
      ),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });

  prepareHome(home);
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' });
  replaceFile(home.certificateKeyFile, key.toString());
  replaceFile(home.certificateFile, `${certificate.toString('pem')}\n`, { mode: 0o644 });
  printLines([home.certificateFile]);
  printNote(
    say({
      en: `The certificate is for ${names.join(', ')}.\nSet YAKAN_LISTEN=0.0.0.0 in ${home.configFile}, and restart the service.`,
      ja: `証明書の対象: ${names.join('、')}\n${home.configFile} に YAKAN_LISTEN=0.0.0.0 を設定し、サービスを再起動してください。`,
    }),
  );
}

function badName(name: string): YakanError {
  return new YakanError('bad-argument', {
    en: `"${name}" is neither a DNS name nor an IP address.`,
    ja: `"${name}" は DNS 名でも IP アドレスでもありません。`,
  });
}

function alreadyMade(file: string): YakanError {
  return new YakanError(
    'wrong-state',
    { en: `There is a certificate already: ${file}`, ja: `証明書はすでに存在します: ${file}` },
    {
      en: '--replace makes another, after which every host must join again.',
      ja: '--replace で作り直せます。その場合は、すべてのホストで再参加が必要です。',
    },
  );
}
