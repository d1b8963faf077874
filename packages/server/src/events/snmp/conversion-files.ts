import { lookup } from 'node:dns/promises';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  causeOf,
  decodeTextFile,
  joinMessages,
  type Message,
  requireRegularFile,
  systemErrorCode,
  TEXT_FILE_LIMITS,
  verbatim,
  YakanError,
} from '@yakan/core-model';
import {
  at,
  type ConfLine,
  confLines,
  EVERY_TRAP,
  type FilterRule,
  type GatewayConf,
  parseGatewayConf,
  parseTrapFilter,
  parseTrapNames,
  type TrapNames,
} from '@yakan/events';
import { writeAtomically } from '@yakan/system/files/atomic-write.ts';

const FILES = ['trapd.conf', 'imevtgw.conf', 'snmpfilter.conf'] as const;
/** The texts last accepted, so that a faulty edit and a restart do not add up to lost traps. */
const ACCEPTED_FILE = '.accepted.json';

export type ConversionTexts = Partial<Record<(typeof FILES)[number], string>>;

export interface Conversion extends Readonly<GatewayConf> {
  readonly names: TrapNames;
  readonly filter: readonly FilterRule[];
  /** The hosts of `source`, by their addresses. */
  readonly hosts: ReadonlyMap<string, string>;
  readonly warnings: readonly Message[];
}

export async function readTexts(dir: string): Promise<ConversionTexts> {
  const texts: ConversionTexts = {};
  for (const name of FILES) {
    const file = join(dir, name);
    const bytes = await bytesOf(file);
    if (bytes) texts[name] = decodeTextFile(file, bytes).text;
  }
  return texts;
}

async function bytesOf(file: string): Promise<Buffer | undefined> {
  try {
    const found = await stat(file);
    requireRegularFile(found.isFile(), found.size, TEXT_FILE_LIMITS.settingsBytes);
    return await readFile(file);
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw new YakanError('bad-file', at(file, causeOf(error)));
  }
}

export async function acceptedTexts(dir: string): Promise<ConversionTexts | undefined> {
  const json = await readFile(join(dir, ACCEPTED_FILE), 'utf8').catch(() => undefined);
  return json === undefined ? undefined : (JSON.parse(json) as ConversionTexts);
}

export async function acceptTexts(dir: string, texts: ConversionTexts): Promise<void> {
  const file = join(dir, ACCEPTED_FILE);
  await writeAtomically(
    file,
    (draft) => writeFile(draft, JSON.stringify(texts), { flush: true }),
    `${file}.new`,
  );
}

/** Throws every fault of the three files at once. */
export async function conversionOf(dir: string, texts: ConversionTexts): Promise<Conversion> {
  const faults: Message[] = [];
  const warnings: Message[] = [];
  const lines = (name: keyof ConversionTexts): ConfLine[] =>
    confLines(join(dir, name), texts[name] ?? '', faults);
  const names = parseTrapNames(lines('trapd.conf'), ({ place, words: [keyword = ''] }) =>
    warnings.push(at(place, { en: `${keyword} has no effect`, ja: `${keyword} は無視されます` })),
  );
  const gateway = parseGatewayConf(lines('imevtgw.conf'));
  const onVoid = ({ place }: ConfLine): number =>
    warnings.push(
      at(place, { en: 'a line with both + and ! has no effect', ja: '+ と ! の両方がある行は無視されます' }),
    );
  const filter =
    'snmpfilter.conf' in texts ? parseTrapFilter(lines('snmpfilter.conf'), names, onVoid) : EVERY_TRAP;
  if (faults.length > 0) throw new YakanError('bad-file', joinMessages(faults, verbatim('\n')));

  // Once, and forwards: a reverse look-up for each trap would be slow, and its owner may claim any name.
  const hosts = new Map<string, string>();
  for (const { host, place } of gateway.sources) {
    const found = await lookup(host, { all: true }).catch(() => []);
    for (const { address } of found) hosts.set(address, host);
    if (found.length > 0) continue;
    const en = `${host} has no address, so its traps are not converted`;
    warnings.push(at(place, { en, ja: `${host} のアドレスが分からないため、そのトラップは変換されません` }));
  }
  return { ...gateway, names, filter, hosts, warnings };
}
