import { type Message, YakanError } from '@yakan/core-model';

export const USE_EXTERNAL: Message = {
  en: 'To use another PostgreSQL instead, set YAKAN_DATABASE_URL.',
  ja: '別の PostgreSQL を使う場合は YAKAN_DATABASE_URL を設定してください。',
};

export function cannotStart(cause: Message, hint: Message = USE_EXTERNAL): YakanError {
  const text = {
    en: `Cannot start the embedded database: ${cause.en}`,
    ja: `組み込みデータベースを起動できません: ${cause.ja}`,
  };
  return new YakanError('database-unavailable', text, hint);
}
