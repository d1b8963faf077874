import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { badUrl, type DatabaseUrl, type Host, isSocket } from './database-url.ts';

const FIELD = String.raw`((?:\\.|[^:\\])*)`;
const LINE = new RegExp(`^${Array<string>(5).fill(FIELD).join(':')}`);

/** For a server that asks for one: the URL's, or that of the first line of `~/.pgpass` that fits. */
export function passwordFor(host: Host, parameters: DatabaseUrl['parameters']): string {
  const { password, passfile = join(homedir(), '.pgpass'), dbname, user } = parameters;
  if (password !== undefined) return password;
  const stats = statSync(passfile, { throwIfNoEntry: false });
  if (stats?.isFile() && (stats.mode & 0o077) !== 0)
    throw badUrl({ en: `${passfile} must have mode 600`, ja: `${passfile} のモードは 600 にしてください` });
  const wanted = [
    [host.name, ...(isSocket(host) ? ['localhost'] : [])],
    [String(host.port)],
    [dbname],
    [user],
  ];
  const plain = (field = ''): string => field.replace(/\\(.)/g, '$1');
  for (const line of stats?.isFile() ? readFileSync(passfile, 'utf8').split(/\r?\n/) : []) {
    const [, ...fields] = LINE.exec(line) ?? [];
    if (
      fields.length > 0 &&
      wanted.every((values, at) => fields[at] === '*' || values.includes(plain(fields[at])))
    )
      return plain(fields[4]);
  }
  throw badUrl({
    en: `the server asks for a password, and neither the URL nor ${passfile} has one`,
    ja: `サーバーがパスワードを要求していますが、URL にも ${passfile} にもありません`,
  });
}
