import { ROOT_PATH, type UnitPath, unitType } from '@yakan/core-model';
import { CalendarDays, FolderOpen, Lock, Pencil, Upload, Workflow } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { Link } from 'wouter';
import type { Response } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { useCan, useSession } from '../api/session.ts';
import { links } from '../frame/links.ts';
import { OperationButtons } from '../operations/operation-buttons.tsx';
import { Button } from '../parts/button.tsx';
import { Answer, Empty, Loading } from '../parts/states.tsx';
import { counted, useSay } from '../words/language.ts';
import { type Draft, useDraft } from './drafts.ts';
import { UnitIcon } from './unit-icon.tsx';
import { UploadDialog } from './upload-dialog.tsx';

const DraftEditor = lazy(() => import('./draft-editor.tsx'));
const TextEditor = lazy(() => import('./text-editor.tsx'));

/** The text of more units than this is fetched only on request. */
const SHOWN_AT_ONCE = 2000;

export function UnitPanel({
  path,
  onRenamed,
}: {
  path: UnitPath;
  onRenamed: (to: UnitPath) => void;
}): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [draft, setDraft] = useDraft(path);
  const [wasApplied, setApplied] = useState(false);
  const answer = useOperation(
    'console/unit',
    { service, unit: path },
    { follows: 'definitions', everyMs: 30_000 },
  );
  return (
    <section className="card fills" aria-label={path}>
      <Suspense fallback={<Loading />}>
        {/* A draft stays, whatever becomes of its unit. */}
        {draft ? (
          <DraftEditor
            draft={draft}
            onChange={setDraft}
            onApplied={(renamedTo) => {
              setDraft(undefined);
              setApplied(true);
              if (renamedTo) onRenamed(renamedTo);
            }}
          />
        ) : (
          <Answer of={answer}>{(unit) => <UnitView unit={unit} onDraft={setDraft} />}</Answer>
        )}
      </Suspense>
      <div role="status">
        {wasApplied && (
          <p className="toast" onAnimationEnd={() => setApplied(false)}>
            {say({ en: 'The changes have been applied.', ja: '変更を適用しました。' })}
          </p>
        )}
      </div>
    </section>
  );
}

function UnitView({
  unit,
  onDraft,
}: {
  unit: Response<'console/unit'>;
  onDraft: (draft: Draft) => void;
}): ReactNode {
  const { path, type, comment, root, registered, size } = unit;
  const say = useSay();
  const { service } = useSession();
  const [isAsked, setAsked] = useState(false);
  const [isUploading, setUploading] = useState(false);
  const isShown = size !== null && (isAsked || size <= SHOWN_AT_ONCE);
  const text = useOperation('units/text', isShown ? { service, unit: path } : undefined, {
    follows: 'definitions',
    keepUnused: false,
  });
  const mayApply = useCan()('units/apply');
  const rights = useOperation('units/rights', mayApply ? { service, unit: path } : undefined, {
    follows: 'definitions',
  });
  const isGroup = root === null && unitType(type)?.family === 'group';
  const base = text.data;
  return (
    <>
      <div className="card-head">
        <UnitIcon type={type} />
        <h2 className="clip">{path === ROOT_PATH ? service : path}</h2>
        {registered && <span className="tag">{say({ en: 'registered', ja: '実行登録中' })}</span>}
        <span className="soft clip unit-comment">{comment}</span>
        <div className="row push">
          {isGroup && (
            <Link className="button" href={links.calendar(path)}>
              <CalendarDays aria-hidden />
              {say({ en: 'Calendar', ja: 'カレンダー' })}
            </Link>
          )}
          {unitType(type)?.family === 'jobnet' && (
            <Link className="button" href={links.map(path)}>
              <Workflow aria-hidden />
              {say({ en: 'Map', ja: 'マップ' })}
            </Link>
          )}
          {isGroup && mayApply && (
            <Button icon={Upload} aria-haspopup="dialog" onClick={() => setUploading(true)}>
              {say({ en: 'Upload', ja: 'アップロード' })}
            </Button>
          )}
          {base && rights.data?.edit && (
            <Button icon={Pencil} onClick={() => onDraft({ kind: 'edit', base, text: base.text })}>
              {say({ en: 'Edit', ja: '編集' })}
            </Button>
          )}
          {root === path && <OperationButtons target={{ path }} />}
        </div>
      </div>
      {size === null && (
        <Empty
          icon={Lock}
          title={say({
            en: 'It holds units that you may not view.',
            ja: '参照権限のないユニットが含まれています。',
          })}
        >
          {say({ en: 'Choose one from the tree.', ja: 'ツリーからユニットを選択してください。' })}
        </Empty>
      )}
      {size !== null && !isShown && (
        <Empty
          icon={FolderOpen}
          title={say({
            en: `It holds ${counted(size, 'unit').en}.`,
            ja: `${counted(size, 'unit').ja}のユニットがあります。`,
          })}
        >
          {say({
            en: 'Choose one from the tree, or search.',
            ja: 'ツリーから選択するか、検索してください。',
          })}
          <Button onClick={() => setAsked(true)}>
            {say({ en: 'Show the whole text', ja: 'すべてのテキストを表示' })}
          </Button>
        </Empty>
      )}
      {isShown && (
        <Answer of={text}>
          {(shown) =>
            shown.text === '' ? (
              <Empty title={say({ en: 'Nothing is defined yet.', ja: 'まだ何も定義されていません。' })}>
                {mayApply &&
                  say({
                    en: 'Upload what ajsprint wrote, or write a definition here.',
                    ja: 'ajsprint の出力をアップロードするか、ここで定義を作成してください。',
                  })}
              </Empty>
            ) : (
              <TextEditor text={shown.text} />
            )
          }
        </Answer>
      )}
      {isUploading && <UploadDialog into={path} onClose={() => setUploading(false)} onRead={onDraft} />}
    </>
  );
}
