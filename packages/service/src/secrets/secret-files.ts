/** The files of a home that hold tokens, keys and passwords, and the form that they have in a backup. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Encrypted, Secrets } from '@yakan/server';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import { peersFile } from '../client/peer-file.ts';
import type { Home } from '../home/home.ts';
import { settingTable } from '../settings/setting-table.ts';

export const ENCRYPTED_SUFFIX = '.encrypted';
export const ASIDE_SUFFIX = '.from-backup';

const SECRET_NAMES = Object.values(settingTable()).flatMap(({ name, secret }) => (secret ? name : []));
// Files are read as Latin-1, which keeps every byte whatever the encoding.
const BOM = '(?:\xef\xbb\xbf)?';
/** Also one that is commented out, and one of a mail profile. */
const SECRET_LINE = new RegExp(`^${BOM}[# \\t]*((?:${SECRET_NAMES.join('|')})[^\\s=]*)[ \\t]*=.*`, 'gm');
const ENCRYPTED_LINE = /^#encrypted (\S+) (\S+)/gm;

/** Those that are secret as a whole. The certificate is of no use without its key, so it goes with it. */
export function secretFiles(home: Home): string[] {
  return [
    home.commandTokenFile,
    home.agentTokenFile,
    home.certificateKeyFile,
    home.certificateFile,
    peersFile(home),
  ];
}

/** What a backup holds in the place of a file, or nothing if the file has no secrets. */
export function encryptedFile(
  home: Home,
  file: string,
  secrets: Secrets,
): { readonly file: string; readonly bytes: Buffer } | undefined {
  if (file !== home.configFile && !secretFiles(home).includes(file)) return undefined;
  const text = readFileSync(file, 'latin1');
  // The lines of UTF-16 cannot be told here.
  if (file !== home.configFile || text.includes('\0'))
    return { file: file + ENCRYPTED_SUFFIX, bytes: Buffer.from(secrets.encrypt(text)) };
  const lines = text.replace(
    SECRET_LINE,
    (line, name: string) => `#encrypted ${name} ${secrets.encrypt(line)}`,
  );
  return { file, bytes: Buffer.from(lines, 'latin1') };
}

export interface Decrypted {
  /** The names of files and settings. */
  readonly opened: string[];
  readonly locked: string[];
}

/**
 * Decrypts the files of a backup in `dir`, as far as there are keys. Nothing that has been made since is
 * replaced: a file is put beside it, and a setting for which `isInForce` says no stays a comment.
 */
export function decryptFiles(
  home: Home,
  dir: string,
  secrets: Secrets,
  isInForce: (setting: string) => boolean = () => true,
): Decrypted {
  const found: Decrypted = { opened: [], locked: [] };
  const open = (name: string, text: string): string | undefined => {
    const secret = text as Encrypted<string>;
    const hasKey = secrets.hasKeyFor(secret);
    found[hasKey ? 'opened' : 'locked'].push(name);
    return hasKey ? secrets.decrypt(secret) : undefined;
  };
  for (const name of [...secretFiles(home), home.configFile].map((file) => basename(file))) {
    const source = join(dir, name + ENCRYPTED_SUFFIX);
    if (!existsSync(source)) continue;
    const target = existsSync(join(dir, name)) ? name + ASIDE_SUFFIX : name;
    const text = open(target, readFileSync(source, 'latin1'));
    if (text === undefined) continue;
    replaceFile(join(dir, target), Buffer.from(text, 'latin1'));
    rmSync(source);
  }

  for (const suffix of ['', ASIDE_SUFFIX]) {
    const config = join(dir, basename(home.configFile) + suffix);
    const before = existsSync(config) ? readFileSync(config, 'latin1') : '';
    const after = before.replace(ENCRYPTED_LINE, (whole, name: string, secret: string) => {
      const line = open(name, secret);
      return line === undefined ? whole : isInForce(name) ? line : `# ${line}`;
    });
    if (after !== before) replaceFile(config, Buffer.from(after, 'latin1'));
  }
  return found;
}

/** The settings of a `config` that give a password away: any secret one but a URL without a password. */
export function passwordsIn(configFile: string): string[] {
  const text = existsSync(configFile) ? readFileSync(configFile, 'latin1').replaceAll('\0', '') : '';
  return [...text.matchAll(SECRET_LINE)].flatMap(([line, name = '']) =>
    (line.includes('://') ? /:\/\/[^/@:]*:[^@]+@|[?&]\w*password=/ : /=\s*\S/).test(line) ? name : [],
  );
}
