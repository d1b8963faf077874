import type { UnitPath } from '@yakan/core-model';
import type { Diagnostic } from '@yakan/definition-parser';
import { GitCompareArrows } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { useSettled } from '../lists/use-settled.ts';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { StatusMark } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { filesOf, overtakenIn } from './apply-draft.ts';
import { type Draft, hasWork } from './drafts.ts';
import { NewName } from './new-name.tsx';
import { Overtaken } from './overtaken.tsx';
import { ReviewDialog } from './review-dialog.tsx';
import TextEditor, { type EditorHandle } from './text-editor.tsx';

interface DraftEditorProps {
  readonly draft: Draft;
  /** Nothing discards it. */
  readonly onChange: (draft: Draft | undefined) => void;
  readonly onApplied: (renamedTo?: UnitPath) => void;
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
  const overtaken = check.data && overtakenIn(draft, check.data);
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
        !dialog && (
          <Overtaken path={draft.base.path} onRebase={(base) => base && onChange({ ...draft, base })} />
        )}
      {draft.kind === 'upload' && overtaken && !dialog && (
        <Overtaken
          path={overtaken.path}
          onRebase={(read) => {
            const seen = new Map(draft.seen).set(overtaken.path, (read ?? overtaken).unitVersion);
            onChange({ ...draft, seen });
          }}
        />
      )}
      {draft.kind === 'edit' && check.data && !dialog && (
        <NewName draft={draft} units={check.data.units} onChange={onChange} />
      )}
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
