import { createReadStream } from 'node:fs';
import { opendir, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { systemErrorCode, withCause, YakanError } from '@yakan/core-model';
import type { Secrets } from '@yakan/server';
import { peersFile } from '../client/peer-file.ts';
import type { Home } from '../home/home.ts';
import { encryptedFile } from '../secrets/secret-files.ts';
import type { FilePart } from './backup-format.ts';

const PIECE_BYTES = 256 * 1024;

/** The files and folders that say how the service is set up. The spool is left out: it is true only of its own host, now. */
export function settingNames(home: Home): string[] {
  const { configFile, mappingFile, commandTokenFile, agentTokenFile, certificateFile, certificateKeyFile } =
    home;
  return [
    ...[
      configFile,
      mappingFile,
      commandTokenFile,
      agentTokenFile,
      certificateFile,
      certificateKeyFile,
      peersFile(home),
      home.idFile,
    ].map((file) => basename(file)),
    'jevlog.conf',
    'jevlog_start.conf',
    'snmp',
  ];
}

export async function* homeFileParts(
  home: Home,
  withOutput: boolean,
  secrets: Secrets,
): AsyncGenerator<FilePart> {
  const roots = settingNames(home).map((name) => join(home.dir, name));
  for (const root of withOutput ? [...roots, home.outputDir] : roots) {
    for await (const { file, size } of filesAt(root)) {
      const encrypted = encryptedFile(home, file, secrets);
      yield { kind: 'file', path: relative(home.dir, encrypted?.file ?? file) };
      if (encrypted) yield { kind: 'bytes', base64: encrypted.bytes.toString('base64') };
      if (encrypted || size === 0) continue;
      try {
        // A running job may write faster than this reads.
        for await (const piece of createReadStream(file, { end: size - 1, highWaterMark: PIECE_BYTES }))
          yield { kind: 'bytes', base64: (piece as Buffer).toString('base64') };
      } catch (error) {
        requireGone(file, error);
      }
    }
  }
}

/** A file itself, or all below a folder. */
export async function* filesAt(path: string): AsyncGenerator<{ file: string; size: number }> {
  try {
    const found = await stat(path);
    if (found.isFile()) yield { file: path, size: found.size };
    if (found.isDirectory())
      for await (const { name } of await opendir(path)) yield* filesAt(join(path, name));
  } catch (error) {
    requireGone(path, error);
  }
}

/** Most settings files are optional, and retention deletes output at any time. */
function requireGone(path: string, error: unknown): void {
  if (systemErrorCode(error) === 'ENOENT') return;
  if (error instanceof YakanError) throw error;
  throw new YakanError(
    'bad-file',
    withCause({ en: `Cannot read ${path}`, ja: `${path} を読み込めません` }, error),
  );
}
