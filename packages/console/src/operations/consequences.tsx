import { leafName, type Message, parentPath, statusWord } from '@yakan/core-model';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { Loading } from '../parts/states.tsx';
import { StatusLabel, StatusMark, type Tone, toneOf } from '../parts/status.tsx';
import { counted, useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

type Preview = Response<'console/preview'>;
type Consequence = Preview['units'][number];

const MARKS: Record<NonNullable<Consequence['mark']>, readonly [Tone, Message]> = {
  starts: ['running', { en: 'starts now', ja: 'すぐに開始' }],
  killed: ['abnormal', { en: 'is killed', ja: '強制終了' }],
  held: ['held', { en: 'is held', ja: '保留' }],
  released: ['running', { en: 'is released', ja: '保留解除' }],
  skipped: ['not-run', { en: 'is skipped', ja: '実行中止' }],
  restored: ['waiting', { en: 'runs as planned', ja: '予定どおり実行' }],
  code: ['waiting', { en: 'new return code', ja: '終了コード変更' }],
};

export function Consequences({ preview }: { preview: Preview | undefined }): ReactNode {
  const say = useSay();
  const title = say({ en: 'What changes at once', ja: 'ただちに変わるユニット' });
  if (!preview)
    return (
      <section className="card consequences">
        <Loading />
      </section>
    );
  const { units, jobs, jobnets } = preview;
  const [jobWords, netWords] = [counted(jobs, 'job'), counted(jobnets, 'jobnet')];
  const more = jobs + jobnets - units.length;
  return (
    <section className="card consequences" aria-label={title}>
      <div className="card-head">
        <h3>{title}</h3>
        <span className="soft small push">
          {say({
            en: `${jobWords.en}, ${netWords.en}`,
            ja: `ジョブ ${jobWords.ja}、ジョブネット ${netWords.ja}`,
          })}
        </span>
      </div>
      <ul tabIndex={0} aria-label={title}>
        {units.map((unit, at) => (
          <Line key={at} unit={unit} />
        ))}
        {units.length === 0 && (
          <li className="soft">
            {say({ en: 'No status changes yet.', ja: 'すぐに状態が変わるユニットはありません。' })}
          </li>
        )}
        {more > 0 && <li className="soft">{say({ en: `and ${more} more`, ja: `ほか ${more} 件` })}</li>}
      </ul>
    </section>
  );
}

function Line({ unit: { path, isJobnet, from, to, mark, scheduledAt } }: { unit: Consequence }): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  return (
    <li>
      <span className="clip" title={path}>
        <span className="soft small">{leafName(parentPath(path))}/</span>
        <span className={isJobnet ? 'strong' : undefined}>{leafName(path)}</span>
      </span>
      {from ? (
        <StatusMark tone={toneOf(from)} label={statusWord(from, language)} />
      ) : (
        <span className="tag">{say({ en: 'new', ja: '新規' })}</span>
      )}
      <ArrowRight className="soft" aria-hidden />
      <span className="row">
        {mark && (
          <span className="status" data-tone={MARKS[mark][0]}>
            <StatusMark tone={MARKS[mark][0]} />
            {say(MARKS[mark][1])}
          </span>
        )}
        {!mark && (to ? <StatusLabel status={to} /> : say({ en: 'is removed', ja: '削除' }))}
        {scheduledAt && <span className="small">{times.short(scheduledAt)}</span>}
      </span>
    </li>
  );
}
