import { asYakanError, type PatternDialect } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { settingTable } from '@yakan/service/settings/setting-table.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { say } from '../terminal/language.ts';
import { printNote } from '../terminal/output.ts';

/** As a service started here would read patterns. Checking files needs no home, so a fault in it is only noted. */
export function sitePatternDialect(): PatternDialect | undefined {
  const { name } = settingTable().patternDialect;
  try {
    return readSettings(resolveHome(process.env), { [name]: process.env[name] }).patternDialect;
  } catch (error) {
    const { en, ja } = asYakanError(error).text;
    printNote(
      say({
        en: `Patterns are checked in the basic dialect, because the settings cannot be read. ${en}`,
        ja: `設定を読み込めないため、正規表現は基本正規表現として検査します。${ja}`,
      }),
    );
    return undefined;
  }
}
