import { formatClockMinutes, formatDay, YakanError } from '@yakan/core-model';
import type { Client } from '@yakan/service/client/client.ts';
import { callerZone } from '@yakan/service/settings/time-zone.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { DATE, matching, nonEmpty, TIME } from '../../arguments/values.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { releaseTable } from './operating/release-listing.ts';

export default defineCommand({
  name: 'ajsrelease',
  group: 'running',
  summary: {
    en: "Switch a root jobnet's definition at a set time",
    ja: 'ルートジョブネットの定義を、指定した日時に切り替えます',
  },
  notes: [{ en: 'A hold is released with ajsplan -r.', ja: '保留の解除には ajsplan -r を使用します。' }],
  options: {
    ...sharedOptions('F'),
    a: {
      value: nonEmpty('jobnet'),
      about: { en: 'Book a release of this root jobnet', ja: 'このルートジョブネットにリリース登録します' },
    },
    rid: {
      value: matching('id', /^\P{Cc}{1,30}$/u, { en: '1 to 30 characters', ja: '1〜30 文字' }),
      about: { en: 'The release ID', ja: 'リリース ID' },
    },
    rcm: {
      value: matching('comment', /^\P{Cc}{1,80}$/u, { en: '1 to 80 characters', ja: '1〜80 文字' }),
      about: { en: 'A comment', ja: 'リリースコメント' },
    },
    rdy: { value: DATE, about: { en: 'The release date', ja: 'リリース日' } },
    rti: {
      value: TIME,
      about: { en: 'The release time (default: 00:00)', ja: 'リリース時刻（省略時は 00:00）' },
    },
    ru: {
      value: nonEmpty('source'),
      about: { en: 'The root jobnet that has the new definition', ja: 'リリース元のルートジョブネット' },
    },
    c: {
      value: nonEmpty('jobnet'),
      about: { en: 'Cancel the release that is waiting', ja: 'リリース待ちの定義を中止します' },
    },
    i: {
      about: { en: 'List the releases of the operands', ja: '引数のジョブネットのリリース情報を表示します' },
    },
    ...sharedOptions('json'),
  },
  exactlyOne: [['a', 'c', 'i']],
  requires: {
    a: ['rid', 'rdy', 'ru'],
    rid: ['a'],
    rcm: ['a'],
    rdy: ['a'],
    rti: ['a'],
    ru: ['a'],
    json: ['i'],
  },
  operands: { ...UNITS, name: 'jobnet', count: 'any' },
  examples: [
    {
      line: 'ajsrelease -a /grp/net -rid V2 -rdy 2027/05/01 -rti 06:00 -ru /staging/net',
      about: { en: 'Book a release', ja: 'リリース登録' },
    },
    { line: 'ajsrelease -i /grp/net', about: { en: 'List the releases', ja: 'リリース情報を表示' } },
  ],
  async run({ options, operands, client, eachUnit, unitNamed }) {
    const { a, c, i, rid: id, rcm: comment, rdy, rti = 0, ru } = options;
    if (i !== operands.length > 0) {
      throw new YakanError('bad-argument', {
        en: '-i takes one or more jobnets as operands. -a and -c take one, as their value.',
        ja: '-i には引数としてジョブネットを 1 つ以上、-a と -c には値として 1 つだけ指定してください。',
      });
    }
    if (c !== undefined) {
      await client.call('releases/cancel', unitNamed(c));
    } else if (a !== undefined && id !== undefined && rdy !== undefined && ru !== undefined) {
      const target = unitNamed(a);
      const source = unitNamed(ru);
      if (source.service !== target.service) await requireSameService(client, [target, source]);
      const release = {
        id,
        comment,
        date: formatDay(rdy),
        time: formatClockMinutes(rti),
        zone: callerZone(),
        source: source.unit,
      };
      await client.call('releases/book', { ...target, ...release });
    } else {
      const found = await eachUnit(
        async (target) => (await client.call('releases/list', { ...target, zone: callerZone() })).releases,
      );
      if (options.json) printJson({ releases: found.flat() });
      else printLines(releaseTable(found.flat()));
    }
  },
});

/** Only the manager knows which service a name without one means. */
async function requireSameService(client: Client, units: readonly { service?: string }[]): Promise<void> {
  const services = await Promise.all(units.map(({ service }) => client.call('services/status', { service })));
  const names = [...new Set(services.map(({ name }) => name))];
  if (names.length === 1) return;
  throw new YakanError('bad-argument', {
    en: `A jobnet and the source of its release must be in one scheduler service, not in ${names.join(' and ')}.`,
    ja: `リリース先とリリース元のスケジューラーサービスが異なります（${names.join('、')}）。`,
  });
}
