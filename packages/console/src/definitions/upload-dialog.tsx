import { useMutation } from '@tanstack/react-query';
import { type UnitPath, YakanError } from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import { call } from '../api/call.ts';
import { useSession } from '../api/session.ts';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { CheckField, SelectField } from '../parts/fields.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import type { Draft } from './drafts.ts';

/** Its bytes go as base64 in one request. */
const MOST_MB = 100;

interface UploadDialogProps {
  readonly into: UnitPath;
  readonly onClose: () => void;
  readonly onRead: (draft: Draft) => void;
}

/** Reads a file into the editor. The manager decodes it, just as the commands would. */
export function UploadDialog({ into, onClose, onRead }: UploadDialogProps): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [file, setFile] = useState<File>();
  const [encoding, setEncoding] = useState('');
  const [prunes, setPrunes] = useState(false);
  const read = useMutation({
    mutationFn: async (chosen: File) => {
      const { name } = chosen;
      const { text, diagnostics } = await call('console/decode', {
        name,
        base64: await base64Of(chosen),
        encoding: encoding || undefined,
      });
      // A guess is not taken either: in the editor nothing would tell of it any more.
      const [fault] = diagnostics;
      if (!fault) {
        const { units } = await call('units/check', { service, parent: into, files: [{ name, text }] });
        const seen = new Map(units.map(({ path, unitVersion }) => [path, unitVersion]));
        onRead({ kind: 'upload', name, into, prunes, text, seen });
        return;
      }
      const { line, message } = fault;
      throw new YakanError(
        'bad-definition',
        { en: `${name}, line ${line}: ${message.en}`, ja: `${name} の ${line} 行目: ${message.ja}` },
        {
          en: 'Choose its encoding, or mend the file.',
          ja: '文字コードを指定するか、ファイルを修正してください。',
        },
      );
    },
  });
  return (
    <Dialog
      title={say({ en: `Upload into ${into}`, ja: `${into} へのアップロード` })}
      onClose={onClose}
      onSubmit={() => file && !read.isPending && read.mutate(file)}
      actions={
        <Button type="submit" look="primary" aria-disabled={!file || read.isPending}>
          {say({ en: 'Open in the editor', ja: 'エディターで開く' })}
        </Button>
      }
    >
      <label className="field">
        {say({ en: 'Unit definition file', ja: 'ユニット定義ファイル' })}
        <input type="file" onChange={({ target }) => setFile(target.files?.[0])} />
      </label>
      <SelectField
        label={say({ en: 'Encoding', ja: '文字コード' })}
        value={encoding}
        onChange={setEncoding}
        options={[
          ['', say({ en: 'Detect', ja: '自動判別' })],
          ...['UTF-8', 'Shift_JIS', 'EUC-JP', 'UTF-16'].map((name) => [name, name] as const),
        ]}
      />
      <CheckField
        label={say({
          en: "Delete what the file's job groups no longer hold",
          ja: 'ファイル内のジョブグループにないユニットを削除する',
        })}
        value={prunes}
        onChange={setPrunes}
      />
      <p className="soft small">
        {say({
          en: 'Nothing changes until you have seen the difference and applied it.',
          ja: '差分を確認して適用するまで、何も変更されません。',
        })}
      </p>
      <ErrorNotice error={read.error} />
    </Dialog>
  );
}

async function base64Of(file: File): Promise<string> {
  if (file.size > MOST_MB * 2 ** 20) {
    throw new YakanError(
      'limit-exceeded',
      {
        en: `${file.name} is larger than ${MOST_MB} MB.`,
        ja: `${file.name} は ${MOST_MB} MB を超えています。`,
      },
      { en: 'Split it, or use yakan apply.', ja: 'ファイルを分割するか、yakan apply を使用してください。' },
    );
  }
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    reader.readAsDataURL(file);
  });
  if (typeof reader.result === 'string') return reader.result.replace(/^[^,]*,?/, '');
  throw new YakanError(
    'bad-argument',
    { en: `${file.name} could not be read.`, ja: `${file.name} を読み込めませんでした。` },
    {
      en: 'If it has changed since you chose it, choose it again.',
      ja: '選択後にファイルを変更した場合は、選択し直してください。',
    },
  );
}
