import type { UnitPath } from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import type { Response } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { Answer } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import TextEditor from './text-editor.tsx';

interface OvertakenProps {
  readonly path: UnitPath;
  /** Without a text where the unit has been deleted, or may not be viewed whole. */
  readonly onRebase: (read: Response<'units/text'> | undefined) => void;
}

/** The way on from a stale draft: the user reads the other's version, and takes it as the one to replace. */
export function Overtaken({ path, onRebase }: OvertakenProps): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [isReading, setReading] = useState(false);
  const theirs = useOperation('units/text', isReading ? { service, unit: path } : undefined, {
    follows: 'nothing',
    keepUnused: false,
  });
  return (
    <div className="notice row overtaken" data-tone="warning">
      <p role="alert">
        {say({
          en: `${path} has been changed since you began, so your text cannot be applied as it is.`,
          ja: `編集の開始後に ${path} が変更されたため、このままでは適用できません。`,
        })}
      </p>
      <Button aria-haspopup="dialog" onClick={() => setReading(true)}>
        {say({ en: 'See the new version', ja: '最新の定義を見る' })}
      </Button>
      {isReading && (
        <Dialog
          wide
          title={say({ en: `${path} as it is now`, ja: `${path} の最新の定義` })}
          onClose={() => setReading(false)}
          onSubmit={() => {
            if (theirs.isPending) return;
            onRebase(theirs.data);
            setReading(false);
          }}
          actions={
            <Button type="submit" look="primary" aria-disabled={theirs.isPending}>
              {say({ en: 'Go on with my text', ja: '自分のテキストで続ける' })}
            </Button>
          }
        >
          <div className="card fills their-text">
            <Answer of={theirs}>{({ text }) => <TextEditor text={text} />}</Answer>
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
