import { dirname } from 'node:path';
import { createSecureContext, type SecureContext } from 'node:tls';
import { pathFrom } from '../../files/input-files.ts';
import { readInput } from '../input-files.ts';
import type { Connection } from './connection-file.ts';
import { FILE_LIMITS } from './file-limits.ts';
import { step } from './return-codes.ts';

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
