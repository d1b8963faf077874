import { createClient } from '@yakan/service/client/client.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';

const TITLES = [
  { en: 'Group', ja: 'ジョブグループ' },
  { en: 'Closed', ja: '休業日' },
  { en: 'Open', ja: '運用日' },
  { en: 'Last date', ja: '最後の日付' },
];

export async function listHolidays(group: string, { json }: { readonly json?: true }): Promise<void> {
  const { service, unit } = readUnitOperand(group, false, {}, process.env);
  const { calendars } = await createClient().call('calendars/list', { service, unit });
  if (json) {
    printJson({
      calendars: calendars.map(({ warning, ...calendar }) => ({
        ...calendar,
        warning: warning ? say(warning) : null,
      })),
    });
    return;
  }
  if (calendars.length === 0) {
    printNote(
      say({
        en: `No calendar in ${unit} has dated entries. \`yakan holidays japan ${unit}\` adds Japan's public holidays.`,
        ja: `${unit} には日付指定のあるカレンダーがありません。\`yakan holidays japan ${unit}\` で日本の祝日を追加できます。`,
      }),
    );
    return;
  }
  const rows = calendars.map((each) => [
    each.group,
    String(each.closed.length),
    String(each.open.length),
    each.lastDate,
  ]);
  printLines(formatTable([TITLES.map(say), ...rows], { alignRight: [1, 2] }));
  for (const { warning } of calendars) if (warning) printNote(say(warning));
}
