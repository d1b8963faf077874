import { useMutation } from '@tanstack/react-query';
import type { Message, UnitPath } from '@yakan/core-model';
import type { UnitDifference } from '@yakan/definition-parser';
import { type ReactNode, useEffect, useState } from 'react';
import { call } from '../api/call.ts';
import { queryClient } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { RunEffects } from '../effects/run-effects.tsx';
import { Some } from '../effects/some.tsx';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { ErrorNotice, Loading } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { applyDraft, filesOf, type Review, reviewDraft } from './apply-draft.ts';
import type { Draft } from './drafts.ts';

const CHANGES: Record<UnitDifference['change'], { tone: string; words: Message }> = {
  removed: { tone: 'abnormal', words: { en: 'deleted', ja: '削除' } },
  changed: { tone: 'warning', words: { en: 'changed', ja: '変更' } },
  added: { tone: 'normal', words: { en: 'added', ja: '追加' } },
};

interface ReviewDialogProps {
  readonly draft: Draft;
  readonly onClose: () => void;
  /** With the unit's new name, if it was renamed. */
  readonly onApplied: (renamedTo?: UnitPath) => void;
}

/** Unlike the rest of the console it does not update by itself: what is applied is what was read. */
export function ReviewDialog({ draft, onClose, onApplied }: ReviewDialogProps): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [cancel] = useState(() => new AbortController());
  const [isCommitting, setCommitting] = useState(false);
  const step = useMutation({
    onSettled: () => setCommitting(false),
    mutationFn: async (read: Review | null) => {
      const { signal } = cancel;
      const review = await (read
        ? applyDraft(service, draft, read, { signal, onCommit: () => setCommitting(true) })
        : reviewDraft(service, draft, signal));
      if (review) return review;
      await queryClient.invalidateQueries();
      onApplied(read?.plan?.renamed?.to);
      return null;
    },
  });
  const { mutate, data: review } = step;
  useEffect(() => mutate(null), [mutate]);
  const plan = review?.plan;
  const isReady = !!plan && plan.edited.length > 0 && !plan.refusal;
  return (
    <Dialog
      wide
      title={say({ en: 'Review the changes', ja: '変更内容の確認' })}
      isCommitting={isCommitting}
      onClose={() => {
        cancel.abort();
        onClose();
      }}
      onSubmit={() => isReady && mutate(review)}
      actions={
        step.isError ? undefined : (
          <Button type="submit" look="primary" aria-disabled={!isReady}>
            {say(isCommitting ? { en: 'Applying…', ja: '適用中…' } : { en: 'Apply', ja: '適用' })}
          </Button>
        )
      }
    >
      {step.isPending && <Loading />}
      <ErrorNotice error={step.error} />
      {review && step.variables && (
        <p className="notice" data-tone="warning" role="alert">
          {say({
            en: 'Nothing was applied: another change, or the time that has passed, has altered what yours would do. Read it again.',
            ja: '他の変更や時間の経過によって適用結果が変わるため、まだ適用していません。内容をもう一度確認してください。',
          })}
        </p>
      )}
      {plan === null && (
        <p className="notice" data-tone="abnormal" role="alert">
          {say({
            en: 'The text has errors. Mend those that the editor marks.',
            ja: 'テキストにエラーがあります。エディターに表示された箇所を修正してください。',
          })}
        </p>
      )}
      {plan && <Changes plan={plan} />}
      {plan && plan.edited.length > 0 && (
        <RunEffects
          effects={plan}
          datesOf={async (datesOf) =>
            (await call('units/plan', { service, ...filesOf(draft), datesOf })).plan?.dates
          }
        />
      )}
    </Dialog>
  );
}

function Changes({ plan }: { plan: NonNullable<Review['plan']> }): ReactNode {
  const say = useSay();
  const { differences, edited, warnings, kept, renamed } = plan;
  if (edited.length === 0)
    return <p>{say({ en: 'The service has this already.', ja: '現在の定義と同じです。' })}</p>;
  const kinds = Object.keys(CHANGES) as UnitDifference['change'][];
  const byKind = kinds.map((kind) => ({ kind, units: differences.filter(({ change }) => change === kind) }));
  const staying = kept.filter(({ prunedBy }) => prunedBy === 'within');
  return (
    <>
      <h3>
        {say({ en: 'Units', ja: 'ユニット' })}{' '}
        <span className="soft small">
          {byKind
            .flatMap(({ kind, units: { length } }) =>
              length > 0
                ? say({
                    en: `${length} ${CHANGES[kind].words.en}`,
                    ja: `${CHANGES[kind].words.ja} ${length} 件`,
                  })
                : [],
            )
            .join(' · ')}
        </span>
      </h3>
      {renamed && (
        <p className="effect">
          <span className="tag" data-tone="warning">
            {say({ en: 'renamed', ja: '名前の変更' })}
          </span>
          <span className="strong">{`${renamed.from} → ${renamed.to}`}</span>
          <span className="soft">
            {say({ en: 'It keeps its relations.', ja: '関連線は引き継がれます。' })}
          </span>
        </p>
      )}
      {differences.length === 0 && !renamed && (
        <p className="soft">
          {say({ en: 'Only the layout or the spelling changes.', ja: '変わるのは配置や表記だけです。' })}
        </p>
      )}
      <Some of={byKind.flatMap(({ units }) => units)}>
        {(each) => <Difference key={each.path} difference={each} />}
      </Some>
      {warnings.length > 0 && <h3>{say({ en: 'Warnings', ja: '警告' })}</h3>}
      <Some of={[...warnings.entries()]}>
        {([at, { path, message }]) => (
          <li key={at} className="toned" data-tone="warning">{`${path}: ${say(message)}`}</li>
        )}
      </Some>
      {staying.length > 0 && (
        <h3>
          {say({ en: 'Not in the file, and left as they are', ja: 'ファイルになく、そのまま残るユニット' })}
        </h3>
      )}
      <Some of={staying}>{({ path }) => <li key={path}>{path}</li>}</Some>
    </>
  );
}

function Difference({ difference: { path, change, keys } }: { difference: UnitDifference }): ReactNode {
  const say = useSay();
  return (
    <li>
      <p className="effect">
        <span className="tag" data-tone={CHANGES[change].tone}>
          {say(CHANGES[change].words)}
        </span>
        <span className="strong">{path}</span>
      </p>
      {keys.length > 0 && (
        <pre className="difference">
          {keys.flatMap(({ key, before, after }, at) => [
            ...before.map((value, line) => (
              <del key={`${at}-${line}`} data-tone="abnormal">{`− ${key}=${value}`}</del>
            )),
            ...after.map((value, line) => (
              <ins key={`${at}+${line}`} data-tone="normal">{`+ ${key}=${value}`}</ins>
            )),
          ])}
        </pre>
      )}
    </li>
  );
}
