import { createPrivateKey, X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { withCause, YakanError } from '@yakan/core-model';
import type { Home } from '../home/home.ts';
import { readPemFile } from './pem-file.ts';
import type { Settings } from './settings.ts';

/** The manager's certificate and key: those that the settings name, or else those of the home, if it has any. */
export function readCertificate(home: Home, settings: Settings): { cert: string; key: string } | undefined {
  if (!settings.certificateFile && !settings.certificateKeyFile && !existsSync(home.certificateFile))
    return undefined;
  const { certificateFile = home.certificateFile, certificateKeyFile = home.certificateKeyFile } = settings;
  const cert = readPemFile(certificateFile, 'YAKAN_TLS_CERT');
  const key = readPemFile(certificateKeyFile, 'YAKAN_TLS_KEY');
  try {
    if (new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) return { cert, key };
    throw new Error('key values mismatch');
  } catch (error) {
    throw new YakanError(
      'bad-setting',
      withCause(
        {
          en: `Cannot use the certificate ${certificateFile} with the key ${certificateKeyFile}`,
          ja: `証明書 ${certificateFile} と鍵 ${certificateKeyFile} を使用できません`,
        },
        error,
      ),
      {
        en: "The manager's own certificate comes first in its file, and the key has no passphrase.",
        ja: '証明書ファイルの先頭にはマネージャー自身の証明書を置き、鍵にはパスフレーズを付けないでください。',
      },
    );
  }
}
