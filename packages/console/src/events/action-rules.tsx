import type { ReactNode } from 'react';
import { contains, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { StateWord } from '../lists/state-word.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

const FILTERS = { name: { words: { en: 'Action', ja: 'アクション名' } } };

export function ActionRules(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const filters = useFilters(FILTERS);
  const pages = usePages(
    'actions/list',
    {},
    ({ rules }) => rules.filter(({ name }) => contains(name, filters.values.name)),
    POLLED,
  );
  const [comment, target] = [say({ en: 'Comment', ja: 'コメント' }), say({ en: 'Target', ja: '実行先' })];
  return (
    <PagedList
      label={say({ en: 'Action rules', ja: 'アクション定義' })}
      pages={pages}
      filters={filters}
      keyOf={({ source, name }) => `${source}/${name}`}
      titleOf={({ name }) => name}
      empty={[
        say({ en: 'No action is defined.', ja: 'アクションは定義されていません。' }),
        say({
          en: 'yakan actions and yakan alert define them.',
          ja: 'yakan actions または yakan alert で定義できます。',
        }),
      ]}
      columns={[
        { title: say(FILTERS.name.words), cell: ({ name }) => name },
        {
          title: say({ en: 'State', ja: '状態' }),
          width: 120,
          cell: ({ enabled }) => (
            <StateWord
              look={
                enabled
                  ? ['normal', { en: 'Enabled', ja: '有効' }]
                  : ['not-run', { en: 'Disabled', ja: '無効' }]
              }
            />
          ),
        },
        { title: say({ en: 'Defined in', ja: '定義元' }), cell: ({ source }) => source },
        { title: comment, cell: (rule) => rule.comment },
      ]}
      details={(rule) => (
        <>
          <Facts
            facts={[
              [comment, rule.comment],
              [say({ en: 'Owner', ja: '所有者' }), rule.owner],
              [say({ en: 'Group', ja: 'パラメーターグループ' }), rule.group],
              [
                say({ en: 'Suppressed for', ja: '抑止時間' }),
                rule.suppressSeconds !== null && times.duration(rule.suppressSeconds * 1000),
              ],
            ]}
          />
          {rule.clauses.map(({ conditions, action }, at) => (
            <Facts
              key={at}
              facts={[
                [
                  say({ en: 'When', ja: '条件' }),
                  <pre key="when">
                    {conditions.map(({ key, ope, val }) => `${key} ${ope} ${val.join(' ')}`).join('\n')}
                  </pre>,
                ],
                [say({ en: 'Type', ja: '種別' }), action?.type],
                [target, action?.target],
                [say({ en: 'Command', ja: 'コマンド' }), action?.command && <code>{action.command}</code>],
              ]}
            />
          ))}
        </>
      )}
    />
  );
}
