import { eventMessage } from './event-message.ts';

it("gives a scheduler event in Japanese, and leaves anybody else's as it is", () => {
  const en = 'KAVS0265-E The job ended abnormally. (name: AJSROOT1:/net/a:@A100, status: abnormal, code: 8)';
  const attributes = {
    'E.YAKAN_OCCASION': 'job-abnormal',
    'E.OBJECT_ID': 'AJSROOT1:/net/a',
    'E.A3': '@A100',
    'E.YAKAN_STATUS': 'abnormal',
    'E.RESULT_CODE': '8',
  };
  expect(eventMessage({ 'B.MESSAGE': en, ...attributes })).toEqual({
    en,
    ja: 'KAVS0265-E ジョブが異常終了しました（AJSROOT1:/net/a:@A100、異常検出終了、終了コード 8）',
  });
  expect(eventMessage({ 'B.MESSAGE': 'arrived' }).ja).toBe('arrived');
});
