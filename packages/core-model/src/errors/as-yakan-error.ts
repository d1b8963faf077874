import { pathAndCauseOf } from './cause-of.ts';
import { databaseFull, SQL_DISK_FULL } from './disk-space.ts';
import { verbatim } from './message.ts';
import { errorText, systemErrorCode, YakanError } from './yakan-error.ts';

/** Whatever was thrown, as something that can be shown to a user. */
export function asYakanError(error: unknown): YakanError {
  if (error instanceof YakanError) return error;
  if (systemErrorCode(error) === SQL_DISK_FULL) return databaseFull(verbatim(errorText(error)));
  const { en, ja } = pathAndCauseOf(error);
  return new YakanError('internal', {
    en: `An unexpected error occurred: ${en}`,
    ja: `予期しないエラーが発生しました: ${ja}`,
  });
}
