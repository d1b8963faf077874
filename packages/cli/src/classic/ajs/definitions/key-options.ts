import { unitType } from '@yakan/core-model';
import { describeKeys, type KeyDescription } from '@yakan/definition-parser';
import { text } from '../../../arguments/values.ts';
import type { Change, ChangeOptions } from './change-options.ts';

/** More than any key may occur. */
const REPEATS = 1000;

/** An option for each of these rows of the key table, named as its key. */
export function keyOptions(isWanted: (row: KeyDescription) => boolean, on?: Change['on']): ChangeOptions {
  const byKey = new Map<string, KeyDescription[]>();
  for (const row of describeKeys().filter(isWanted)) byKey.set(row.key, [...(byKey.get(row.key) ?? []), row]);
  return Object.fromEntries(
    [...byKey].map(([key, rows]) => {
      const meanings = rows.map(({ meaning }) => meaning.replace(/\.$/, ''));
      const option = {
        value: text('value'),
        about: { en: [...new Set(meanings)].join(' / '), ja: `定義パラメーター ${key} を変更します` },
        ...(rows.some(({ occurs }) => occurs === 'repeated') && { repeatable: REPEATS }),
        change: { key, on },
      };
      return [key, option];
    }),
  );
}

export function isJobKey({ key, types }: KeyDescription): boolean {
  return key !== 'ty' && types.some((type) => unitType(type)?.family.endsWith('-job'));
}
