import { causeOf, type ErrorFacts, factsOf, type Message, YakanError } from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';

/** An error like the system's own, for a fault that is found before the system would meet it. */
export function systemError(code: 'EISDIR' | 'ENOENT' | 'ENOTDIR'): Error {
  return Object.assign(new Error(code), { code });
}

const FILE_ROLES = {
  sc: { en: 'cannot run the file', ja: '実行ファイル' },
  wkp: { en: 'cannot use the work path', ja: '作業用パス' },
  ev: { en: 'cannot use the environment file', ja: '環境変数ファイル' },
  si: { en: 'cannot read the standard input file', ja: '標準入力ファイル' },
  so: { en: 'cannot write the standard output file', ja: '標準出力ファイル' },
  se: { en: 'cannot write the standard error file', ja: '標準エラー出力ファイル' },
} as const;

export type FileKey = keyof typeof FILE_ROLES;

/** A fault in what a key of the definition gives. Its words begin with the key. */
export function keyFault(facts: ErrorFacts & { readonly key: string }, { en, ja }: Message): YakanError {
  const text = { en: `${facts.key}: ${en}`, ja: `${facts.key}: ${ja}` };
  return new YakanError(facts.path === undefined ? 'bad-definition' : 'bad-file', text, undefined, facts);
}

/** Names the definition key, the file and the cause. `error` is the system's, if that is the cause. */
export function fileFault(key: FileKey, path: string, cause: Message, error?: unknown): YakanError {
  const role = FILE_ROLES[key];
  return keyFault(
    { ...factsOf(error), key, path },
    {
      en: `${role.en} ${path}: ${cause.en}`,
      ja: `${role.ja} ${path} を使用できません: ${cause.ja}`,
    },
  );
}

/** For a file that `fileFault` or the like will name. The line is not shown, since it may hold a password. */
export function lineFault(line: number, { en, ja }: Message): YakanError {
  return new YakanError('bad-file', { en: `line ${line}: ${en}`, ja: `${line} 行目: ${ja}` });
}

export async function withFile<T>(key: FileKey, path: string, use: () => Promise<T>): Promise<T> {
  try {
    return await use();
  } catch (error) {
    throw fileFault(key, path, causeOf(error), error);
  }
}

export function failed(error: unknown): Outcome {
  return { kind: 'failed', reason: causeOf(error) };
}
