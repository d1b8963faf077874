import { basename } from 'node:path';
import { type Day, YakanError } from '@yakan/core-model';
import { SourceMap } from '@yakan/definition-parser';
import { assessmentOf } from '@yakan/definition-tools/assessment/assessment.ts';
import { htmlReport } from '@yakan/definition-tools/assessment/report/html.ts';
import { comparedPeriod } from '@yakan/scheduler';
import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { systemClock } from '@yakan/system/time/system-clock.ts';
import { CLASSIC_COMMANDS } from '../../classic/registry.ts';
import { readDefinitionFiles } from '../../files/definition-files.ts';
import { expandFolders } from '../../files/expand-folders.ts';
import { coloursFor } from '../../terminal/colours.ts';
import { currentLanguage } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { type FileOptions, settingsForFiles } from '../rehearsal/file-service.ts';
import { jsonReport } from './json.ts';
import { terminalReport } from './terminal.ts';

export interface AssessOptions extends FileOptions {
  readonly from?: Day;
  readonly html?: string;
  readonly json?: true;
}

/** Excel keeps a `~$` file beside each workbook that is open. */
const READ_IN_FOLDERS = /^(?!~\$).*\.(def|txt|xls[xm]?|csv|tsv)$/is;

export async function assess(names: readonly string[], options: AssessOptions): Promise<void> {
  const { service, rules } = settingsForFiles(options);
  const now = systemClock.now();
  const period = comparedPeriod(now, rules.zone, options.from);
  const all = expandFolders(names, /./);
  const named = new Set(names);
  const isRead = (file: string): boolean => named.has(file) || READ_IN_FOLDERS.test(basename(file));
  const [files, skipped] = [all.filter(isRead), all.filter((file) => !isRead(file))];
  if (files.length === 0) {
    throw new YakanError(
      'bad-file',
      {
        en: `${names.join(', ')} has no file that ends in .def, .txt, .xlsx, .xlsm, .csv or .tsv.`,
        ja: `${names.join('、')} に、拡張子が .def、.txt、.xlsx、.xlsm、.csv、.tsv のファイルがありません。`,
      },
      {
        en: 'Name other files themselves, as in exports/*.',
        ja: 'ほかのファイルは exports/* のように直接指定してください。',
      },
    );
  }

  const sources = new SourceMap();
  const read = await readDefinitionFiles(files, { encoding: options.encoding, sources });
  const assessment = assessmentOf(
    { files, skipped, read, sources },
    { service, rules, now, period, commands: Object.keys(CLASSIC_COMMANDS) },
  );
  const { html } = options;
  if (html !== undefined)
    await writingTo(html, () => writeWholeFile(html, htmlReport(assessment, currentLanguage())));
  if (assessment.findings.some(({ effect }) => effect === 'refused' || effect === 'fails'))
    process.exitCode = 1;
  if (options.json) printJson(jsonReport(assessment));
  else printLines(terminalReport(assessment, coloursFor(process.stdout), html));
}
