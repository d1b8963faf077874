import type { Diagnostic } from '@yakan/definition-parser';
import { GitCompareArrows } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import type { Response } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { useSettled } from '../lists/use-settled.ts';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { StatusMark } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { filesOf } from './apply-draft.ts';
import { type Draft, hasWork } from './drafts.ts';
import { ReviewDialog } from './review-dialog.tsx';
import TextEditor, { type EditorHandle } from './text-editor.tsx';

interface DraftEditorProps {
  readonly draft: Draft;
  /** Nothing discards it. */
  readonly onChange: (draft: Draft | undefined) => void;
  readonly onApplied: () => void;
}

export default function DraftEditor({ draft, onChange, onApplied }: DraftEditorProps): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const editor = useRef<EditorHandle>(null);
  const [dialog, setDialog] = useState<'review' | 'discard'>();
  const close = (): void => setDialog(undefined);

  const checked = useSettled(draft.text);
  const { parent, files } = filesOf({ ...draft, text: checked });
  const check = useOperation(
    'units/check',
    { service, parent, files },
    { follows: 'definitions', keepPrevious: true, keepUnused: false },
  );
  const isCurrent = checked === draft.text && !check.isPlaceholderData;
  const diagnostics = check.data?.diagnostics;

  const latest = useOperation(
    'units/text',
    draft.kind === 'edit' ? { service, unit: draft.base.path } : undefined,
    { follows: 'definitions', keepUnused: false },
  );
  const discard = say({ en: 'Discard', ja: '破棄' });
  return (
    <>
      <div className="card-head">
        <h2 className="clip">{draft.kind === 'edit' ? draft.base.path : `${draft.name} → ${draft.into}`}</h2>
        <span className="tag" data-tone={hasWork(draft) ? 'warning' : undefined}>
          {say(hasWork(draft) ? { en: 'not applied', ja: '未適用' } : { en: 'editing', ja: '編集中' })}
        </span>
        <div className="row push">
          <Button onClick={() => (hasWork(draft) ? setDialog('discard') : onChange(undefined))}>
            {discard}
          </Button>
          <Button
            look="primary"
            icon={GitCompareArrows}
            aria-haspopup="dialog"
            onClick={() => setDialog('review')}
          >
            {say({ en: 'Review the changes', ja: '差分を確認' })}
          </Button>
        </div>
      </div>
      {draft.kind === 'edit' &&
        latest.data &&
        latest.data.unitVersion !== draft.base.unitVersion &&
        !dialog && <Overtaken latest={latest.data} onRebase={(base) => onChange({ ...draft, base })} />}
      <TextEditor
        ref={editor}
        text={draft.text}
        diagnostics={isCurrent ? diagnostics : undefined}
        onChange={(text) => onChange({ ...draft, text })}
      />
      <div className="problems" role="log" aria-label={say({ en: 'Problems', ja: '問題' })}>
        <ErrorNotice error={check.error ?? latest.error} />
        {!check.data && !check.error && <p className="soft">{say({ en: 'Checking…', ja: '検査中…' })}</p>}
        {diagnostics?.length === 0 && (
          <p className="row soft">
            <StatusMark tone="normal" />
            {say({ en: 'No problems found.', ja: '問題はありません。' })}
          </p>
        )}
        {diagnostics?.map((each, at) => (
          <Problem key={at} diagnostic={each} onChoose={() => editor.current?.goTo(each)} />
        ))}
      </div>
      {dialog === 'review' && <ReviewDialog draft={draft} onClose={close} onApplied={onApplied} />}
      {dialog === 'discard' && (
        <Dialog
          title={say({ en: 'Discard your text?', ja: '編集内容を破棄しますか？' })}
          onClose={close}
          onSubmit={() => onChange(undefined)}
          actions={
            <Button type="submit" look="danger">
              {discard}
            </Button>
          }
        >
          <p>
            {say({
              en: 'It has not been applied, and cannot be brought back.',
              ja: 'まだ適用されていません。破棄すると元に戻せません。',
            })}
          </p>
        </Dialog>
      )}
    </>
  );
}

function Problem({
  diagnostic: { severity, line, column, message, hint },
  onChoose,
}: {
  diagnostic: Diagnostic;
  onChoose: () => void;
}): ReactNode {
  const say = useSay();
  const isError = severity === 'error';
  return (
    <button type="button" onClick={onChoose}>
      <StatusMark
        tone={isError ? 'abnormal' : 'warning'}
        label={say(isError ? { en: 'Error', ja: 'エラー' } : { en: 'Warning', ja: '警告' })}
      />
      <span className="soft">{`${line}:${column}`}</span>
      <span>
        {say(message)} {hint && <span className="soft">{say(hint)}</span>}
      </span>
    </button>
  );
}

type UnitText = Response<'units/text'>;

/** The way on from a stale edit: the user reads the other's version, and takes it as the one to replace. */
function Overtaken({
  latest,
  onRebase,
}: {
  latest: UnitText;
  onRebase: (base: UnitText) => void;
}): ReactNode {
  const say = useSay();
  const [read, setRead] = useState<UnitText>();
  return (
    <div className="notice row overtaken" data-tone="warning">
      <p role="alert">
        {say({
          en: 'This unit has been changed since you began, so your text cannot be applied as it is.',
          ja: '編集の開始後にこのユニットが変更されたため、このままでは適用できません。',
        })}
      </p>
      <Button aria-haspopup="dialog" onClick={() => setRead(latest)}>
        {say({ en: 'See the new version', ja: '最新の定義を見る' })}
      </Button>
      {read && (
        <Dialog
          wide
          title={say({ en: `${read.path} as it is now`, ja: `${read.path} の最新の定義` })}
          onClose={() => setRead(undefined)}
          onSubmit={() => {
            onRebase(read);
            setRead(undefined);
          }}
          actions={
            <Button type="submit" look="primary">
              {say({ en: 'Go on with my text', ja: '自分のテキストで続ける' })}
            </Button>
          }
        >
          <div className="card fills their-text">
            <TextEditor text={read.text} />
          </div>
          <p>
            {say({
              en: 'Copy what you want to keep into your text. The review then compares yours with this version, and shows all that it would undo.',
              ja: '残したい変更は自分のテキストにコピーしてください。差分の確認ではこの定義と比較するため、取り消される変更もすべて表示されます。',
            })}
          </p>
        </Dialog>
      )}
    </div>
  );
}
