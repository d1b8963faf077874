import { z } from 'zod';
import { searchCondition } from '../events/operations/search-condition.ts';
import { password } from '../users/request-parts.ts';
import { parseRequest } from './errors.ts';
import { day, unitPath } from './request-parts.ts';

const schema = z
  .strictObject({ size: z.int().max(5), unit: unitPath, day, password, searchCondition })
  .partial();

it.each([
  [
    { size: 'x' },
    'size: Invalid input: expected number, received string',
    'size: 無効な入力: 数値が期待されましたが、stringが入力されました',
  ],
  [{ colour: 1 }, 'request: Unrecognized key: "colour"', '要求: 認識されていないキー: "colour"'],
  [
    { unit: 'net' },
    'unit: expected a full unit name, starting with /',
    'unit: / で始まるユニット完全名を指定してください',
  ],
  [{ password: '' }, 'password: expected a password', 'password: パスワードを指定してください'],
  [
    { day: 'soon' },
    'day: expected a date such as 2027-05-01, not "soon"',
    'day: 日付は 2027-05-01 のように指定してください（指定値: "soon"）',
  ],
  [
    { searchCondition: { include: [[{ key: 'X', ope: 'IN', val: 1 }]] } },
    'searchCondition.include.0.0.key: expected an attribute such as B.ID or E.SEVERITY, not "X"',
    'searchCondition.include.0.0.key: B.ID や E.SEVERITY のような属性を指定してください（指定値: "X"）',
  ],
])('refuses %j in both languages', (body, en, ja) => {
  expect(() => parseRequest(schema, body)).toThrow(
    expect.objectContaining({ text: { en: `The request is not valid. ${en}`, ja: `要求が不正です。${ja}` } }),
  );
});
