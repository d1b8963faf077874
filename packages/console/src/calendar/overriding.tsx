import type { UnitPath } from '@yakan/core-model';
import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { Some } from '../effects/some.tsx';
import { CheckField } from '../parts/fields.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

const DAYS_NAMED = 3;

interface OverridingProps {
  readonly groups: Response<'console/calendar-preview'>['overriding'];
  readonly chosen: readonly UnitPath[];
  readonly onChoose: (groups: readonly UnitPath[]) => void;
}

/** The groups whose own calendars outrank the change, each with the offer to make it there too. */
export function Overriding({ groups, chosen, onChoose }: OverridingProps): ReactNode {
  const say = useSay();
  const times = useTimes();
  if (groups.length === 0) return null;
  return (
    <section className="stack">
      <p className="notice" data-tone="warning" role="alert">
        {say({
          en: 'These job groups have entries of their own, which outrank this change.',
          ja: '次のジョブグループには独自の指定があり、この変更より優先されます。',
        })}
      </p>
      <Some of={groups}>
        {({ path, state, days }) => {
          const named = days.slice(0, DAYS_NAMED).map((day) => (/^\d/.test(day) ? times.day(day) : day));
          const list = named.join(' · ') + (days.length > DAYS_NAMED ? ' …' : '');
          return (
            <li key={path}>
              <CheckField
                label={say(
                  state === 'open'
                    ? { en: `Close it in ${path} too`, ja: `${path} でも休業日にする` }
                    : { en: `Open it in ${path} too`, ja: `${path} でも運用日にする` },
                )}
                value={chosen.includes(path)}
                onChange={(isOn) =>
                  onChoose(isOn ? [...chosen, path] : chosen.filter((each) => each !== path))
                }
              />
              <span className="soft">
                {say(
                  state === 'open'
                    ? { en: `Otherwise open there: ${list}`, ja: `選択しない場合に運用日のままの日: ${list}` }
                    : {
                        en: `Otherwise closed there: ${list}`,
                        ja: `選択しない場合に休業日のままの日: ${list}`,
                      },
                )}
              </span>
            </li>
          );
        }}
      </Some>
    </section>
  );
}
