import { type Day, formatDay, resolvePath, YakanError } from '@yakan/core-model';
import type { Cause, Explanation } from '@yakan/scheduler';
import { createClient } from '@yakan/service/client/client.ts';
import { printable } from '@yakan/system/text/printable.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import { coloursFor, paintStatus } from '../../terminal/colours.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import type { FileOptions } from '../rehearsal/file-service.ts';

export interface WhyOptions extends FileOptions {
  readonly date?: Day;
  readonly service?: string;
  readonly file?: readonly string[];
  readonly json?: true;
}

/** Of a longer chain, this many are shown at each end. */
const CAUSES_AT_AN_END = 4;

export async function why(operand: string, options: WhyOptions): Promise<void> {
  const explanation = await ask(operand, options);
  if (options.json) printJson(explanation);
  else
    printLines(
      explanation.findings.flatMap(({ answer, causes }) => [printable(say(answer)), ...chainLines(causes)]),
    );
}

async function ask(operand: string, options: WhyOptions): Promise<Explanation> {
  const { file, date, tz, hours, encoding } = options;
  if (file) {
    const { explainFiles } = await import('../rehearsal/file-service.ts');
    return explainFiles(file, resolvePath(operand), date, options);
  }
  if ((tz ?? hours ?? encoding) !== undefined) {
    throw new YakanError('bad-argument', {
      en: '--tz, --hours and --encoding go with --file. A service has its own settings.',
      ja: '--tz、--hours、--encoding は --file と一緒に指定してください。サービスには固有の設定があります。',
    });
  }
  const { unit, service } = readUnitOperand(operand, false, { F: options.service }, process.env);
  return createClient().call('units/explain', {
    service,
    unit,
    date: date === undefined ? date : formatDay(date),
  });
}

/** The answer names both ends of the chain, so this is worth printing only when there is something between them. */
function chainLines(causes: readonly Cause[]): string[] {
  if (causes.length <= 2) return [];
  const colours = coloursFor(process.stdout);
  const hidden = causes.length - 2 * CAUSES_AT_AN_END;
  const shown = hidden > 1 ? causes.toSpliced(CAUSES_AT_AN_END, hidden) : causes;
  const lines = formatTable(
    shown.map(({ path, status, reason }) => [
      `  ${path}`,
      paintStatus(colours, status),
      printable(say(reason)),
    ]),
  );
  const gap = colours.dim(say({ en: `  ... ${hidden} more`, ja: `  ... ほか ${hidden} 件` }));
  return hidden > 1 ? lines.toSpliced(CAUSES_AT_AN_END, 0, gap) : lines;
}
