import { writeFile } from 'node:fs/promises';
import { expect, test } from '@jest/globals';
import { asYakanError } from './as-yakan-error.ts';
import { causeOf } from './cause-of.ts';

test('an error of the system is told in both languages, without the call or its temporary file', async () => {
  const error = await writeFile('/dev/null/.x.html.1.partial', '').catch((thrown: unknown) => thrown);
  expect(causeOf(error)).toEqual({
    en: 'not a directory (ENOTDIR)',
    ja: 'フォルダーではありません (ENOTDIR)',
  });
});

test('a rare code is Japanese too, and an error that nobody expected names its file', () => {
  const error = Object.assign(new Error('ESTALE: stale, open'), {
    code: 'ESTALE',
    syscall: 'open',
    path: '/nfs/a',
  });
  expect(asYakanError(error).text.ja).toBe('予期しないエラーが発生しました: /nfs/a: システムエラー (ESTALE)');
});

test('other errors keep their own words', () => {
  expect(causeOf(Object.assign(new Error('bad login'), { code: 'EAUTH' })).en).toBe('bad login');
  const tls = Object.assign(new Error('alert protocol version'), { code: 'EPROTO', syscall: 'write' });
  expect(causeOf(tls).ja).toBe('システムエラー (alert protocol version)');
});
