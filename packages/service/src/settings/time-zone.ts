// Every classic command that reads TZ loads this, so it leaves the checking of names to whoever needs the zone's clocks.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { YakanError } from '@yakan/core-model';
import type { Environment } from '../home/home.ts';

const HOST_ZONE_FILE = '/etc/localtime';
const LARGEST_ZONE_FILE = 100_000;

/** What a value of `TZ` names, as a zone's name or a POSIX rule. Undefined for a file that is no zone's. */
export function zoneNamedBy(tz: string): string | undefined {
  const name = tz.replace(/^:/, '');
  if (name === '') return 'UTC';
  if (!name.startsWith('/')) return name.replace(/^(posix|right)\//, '');
  try {
    const file = realpathSync(name);
    // The name as it is written comes first, since many zones' files are links to an alias.
    return nameInDatabase(name) ?? nameInDatabase(file) ?? ruleInFile(file);
  } catch {
    // Node has the zones' rules itself, so a host need not.
    return nameInDatabase(name) ?? (name === HOST_ZONE_FILE ? 'UTC' : undefined);
  }
}

export function hostZone(): string {
  return zoneNamedBy(HOST_ZONE_FILE) ?? 'UTC';
}

/** The zone of the shell that runs a command. Without `TZ` it is left to the service. */
export function callerZone({ TZ }: Environment = process.env): string | undefined {
  const zone = TZ ? zoneNamedBy(TZ) : undefined;
  if (!TZ || zone !== undefined) return zone;
  throw new YakanError(
    'bad-setting',
    {
      en: `TZ=${TZ} is not the file of a time zone.`,
      ja: `TZ=${TZ} はタイムゾーンのファイルではありません。`,
    },
    { en: 'Give a name such as Asia/Tokyo.', ja: 'Asia/Tokyo のような名前を指定してください。' },
  );
}

function nameInDatabase(path: string): string | undefined {
  return /\/zoneinfo\/(?:posix\/|right\/)?(?!localtime$)(.+)$/.exec(path)?.[1];
}

/** A copy of a zone's file has lost its name, but its last line is the rule in force (RFC 8536). */
function ruleInFile(file: string): string | undefined {
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > LARGEST_ZONE_FILE) return undefined;
  const text = readFileSync(file, 'latin1');
  return /^TZif[2-9]/.test(text) && text.endsWith('\n') ? text.split('\n').at(-2) || undefined : undefined;
}
