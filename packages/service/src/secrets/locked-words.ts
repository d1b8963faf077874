import type { Message } from '@yakan/core-model';
import type { LockedSecret } from '@yakan/server';

export function lockedText(locked: readonly LockedSecret[]): Message {
  const names = locked.map(({ name }) => name).join(', ');
  const keys = [...new Set(locked.map(({ keyId }) => keyId))].join(', ');
  return {
    en: `These webhooks cannot be sent, since this home lacks the key ${keys}: ${names}.`,
    ja: `このホームに鍵 ${keys} がないため、次の Webhook を送信できません: ${names}。`,
  };
}

export const LOCKED_ADVICE: Message = {
  en: 'Run `yakan key add FILE` with the file secret-key of the home that stored them. If that is lost, remove and add each alert, and load the actions again.',
  ja: '保存したホームのファイル secret-key を指定して `yakan key add ファイル` を実行してください。紛失した場合は、アラートを削除して追加し直し、アクションを読み込み直します。',
};
