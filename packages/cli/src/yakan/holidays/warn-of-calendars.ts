import { asYakanError, SECOND_MS } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { managerClient, type ServiceStatus } from '@yakan/service/processes/service-status.ts';
import { say } from '../../terminal/language.ts';
import { printNote } from '../../terminal/output.ts';

const ANSWER_TIMEOUT_MS = 15 * SECOND_MS;

/** For `yakan status`, whose output and exit code this never changes. */
export async function warnOfCalendars({ running, role, url }: ServiceStatus): Promise<void> {
  if (!running || role === 'standby' || url === undefined) return;
  try {
    const client = managerClient(resolveHome(process.env), url);
    const { calendars } = await client.call(
      'calendars/running-out',
      {},
      AbortSignal.timeout(ANSWER_TIMEOUT_MS),
    );
    for (const { service, message } of calendars) printNote(`${service}: ${say(message)}`);
  } catch (error) {
    const { en, ja } = asYakanError(error).text;
    printNote(
      say({ en: `The calendars could not be checked: ${en}`, ja: `カレンダーを確認できませんでした: ${ja}` }),
    );
  }
}
