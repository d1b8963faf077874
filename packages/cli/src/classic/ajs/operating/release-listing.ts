import { leafName, type Message, parentPath } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { say } from '../../../terminal/language.ts';
import { formatTable } from '../../../terminal/table.ts';
import { classicTime } from '../../framework/classic-time.ts';

type Release = Api['releases/list']['response']['releases'][number];

const STATES: Record<Release['state'], Message> = {
  waiting: { en: 'Release wait', ja: 'リリース待ち' },
  'in-force': { en: 'Being applied', ja: '適用中' },
  superseded: { en: 'Applied', ja: '適用終了' },
};

const TITLES = [
  { en: 'Group', ja: 'ジョブグループ' },
  { en: 'Unit', ja: 'ユニット' },
  { en: 'Release ID', ja: 'リリースID' },
  { en: 'Release time', ja: 'リリース日時' },
  { en: 'Status', ja: '状態' },
  { en: 'Comment', ja: 'コメント' },
  { en: 'Source', ja: 'リリース元' },
];

export function releaseTable(releases: readonly Release[]): string[] {
  if (releases.length === 0) return [];
  const rows = releases.map(({ path, id, at, state, comment, source }) =>
    [
      parentPath(path),
      leafName(path),
      id,
      classicTime(at, 'minutes'),
      say(STATES[state]),
      comment ?? '-',
      source,
    ].map(oneLine),
  );
  return formatTable([TITLES.map(say), ...rows]);
}
