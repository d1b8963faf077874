import { leafName, ROOT_PATH } from '@yakan/core-model';
import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { SelectField } from '../parts/fields.tsx';
import { useSay } from '../words/language.ts';
import type { Draft } from './drafts.ts';

interface NewNameProps {
  readonly draft: Draft & { readonly kind: 'edit' };
  /** The outermost units of the text. */
  readonly units: Response<'units/check'>['units'];
  readonly onChange: (draft: Draft) => void;
}

/** What becomes of the edited unit when its text gives another name. Nothing while the name stays. */
export function NewName({ draft, units, onChange }: NewNameProps): ReactNode {
  const say = useSay();
  const { path } = draft.base;
  const [first] = units;
  if (path === ROOT_PATH || !first) return null;
  const taken = units.find((unit) => unit.exists && unit.path !== path);
  if (taken) {
    return (
      <p className="notice overtaken" data-tone="abnormal" role="alert">
        {say({
          en: `${taken.path} exists already. Choose another name.`,
          ja: `${taken.path} はすでに存在します。別の名前を指定してください。`,
        })}
      </p>
    );
  }
  if (units.some((unit) => unit.path === path)) return null;
  const [from, to] = [leafName(path), leafName(first.path)];
  return (
    <div className="notice overtaken" data-tone="warning">
      <SelectField
        label={say({ en: 'The text has another name', ja: 'テキストのユニット名が変わっています' })}
        value={draft.copies ? 'copy' : 'rename'}
        onChange={(choice) => onChange({ ...draft, copies: choice === 'copy' })}
        options={[
          [
            'rename',
            say({
              en: `Rename ${from} to ${to}, with its relations and waits`,
              ja: `${from} を ${to} に変更する（関連線・待ち合わせも更新）`,
            }),
          ],
          [
            'copy',
            say({
              en: `Keep ${from}, and add ${to} as an unconnected copy`,
              ja: `${from} を残し、関連線のないコピーとして ${to} を追加する`,
            }),
          ],
        ]}
      />
    </div>
  );
}
