import { leafName, parentPath, type UnitPath, YakanError } from '@yakan/core-model';
import type { Client } from '@yakan/service/client/client.ts';

// A package is a definition file whose first lines are comments with the service and full name of each unit.

const HEADER = /^\/\* exported ([^:\s]*):(\/.*) \*\/$/;

interface Place {
  readonly service?: string;
  readonly unit: UnitPath;
}

export interface Package {
  /** Absent for the default service. */
  readonly service?: string;
  /** Siblings. */
  readonly paths: readonly [UnitPath, ...UnitPath[]];
  readonly text: string;
}

export function formatPackage(
  service: string | undefined,
  units: readonly { path: UnitPath; text: string }[],
): string {
  // A name that ends in a star would close the comment. No name has a parenthesis.
  const headers = units.map(({ path }) => `/* exported ${service ?? ''}:${path.replaceAll('*', '(*)')} */\n`);
  return headers.join('') + units.map(({ text }) => text).join('');
}

export function parsePackage(file: string, text: string): Package {
  const headers = text
    .slice(0, Math.max(0, text.search(/^unit=/m)))
    .split('\n')
    .map((line) => HEADER.exec(line))
    .filter((header) => header !== null);
  const [first, ...rest] = headers.map(([, , path = '']) => path.replaceAll('(*)', '*'));
  if (first !== undefined) return { service: headers[0]?.[1] || undefined, paths: [first, ...rest], text };
  throw new YakanError(
    'bad-file',
    {
      en: `${file} was not written by Yakan's ajsexport.`,
      ja: `${file} は Yakan の ajsexport で作成したファイルではありません。`,
    },
    {
      en: 'ajsdefine reads a plain definition file.',
      ja: '通常の定義ファイルは ajsdefine で定義してください。',
    },
  );
}

/**
 * The destination is the name that the unit gets. But a job group of another name takes the unit in, since
 * replacing a whole group with it is never what was meant. Several units can only go into their destination.
 */
export async function placePackage(
  client: Client,
  { paths: [first, ...others], text }: Package,
  { service, unit }: Place,
): Promise<{ readonly parent: UnitPath; readonly text: string }> {
  if (others.length > 0) return { parent: unit, text };
  const name = leafName(unit);
  if (name === leafName(first)) return { parent: parentPath(unit), text };
  if (await isJobGroup(client, { service, unit })) return { parent: unit, text };
  if (/[,;"*?[]/.test(name)) {
    throw new YakanError('bad-argument', {
      en: `"${name}" is not a valid unit name.`,
      ja: `「${name}」はユニット名に使えません。`,
    });
  }
  return { parent: parentPath(unit), text: text.replace(/^unit=[^,;]*/m, () => `unit=${name}`) };
}

async function isJobGroup(client: Client, place: Place): Promise<boolean> {
  try {
    const { units } = await client.call('units/list', place);
    return units.some(({ path, type }) => path === place.unit && type === 'g');
  } catch (error) {
    if (error instanceof YakanError && error.code === 'unit-not-found') return false;
    throw error;
  }
}
