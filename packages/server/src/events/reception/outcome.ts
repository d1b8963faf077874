import { readFile, stat } from 'node:fs/promises';
import {
  decodeTextFile,
  type EventOutcome,
  expandMacros,
  type Jp1Event,
  type Macros,
  type Message,
  withCause,
  withLineFeeds,
} from '@yakan/core-model';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';

/** Far more than any message or detail. */
const MOST_FILE_BYTES = 64 * 1024;

const CODES = {
  message: { same: EVENT_CODES.messageMatched, different: EVENT_CODES.messageDiffered },
  detail: { same: EVENT_CODES.detailMatched, different: EVENT_CODES.detailDiffered },
};

const PART_NAMES = { message: 'メッセージ', detail: '詳細情報' };

/** `evtmc`: the return code of a reception job that the event has fired. */
export async function judgeByOutcome(
  { status, when }: EventOutcome,
  event: Jp1Event,
  macros: Macros,
): Promise<{ readonly code: number; readonly reason?: Message }> {
  if (!when) {
    if (status === 'normal') return { code: EVENT_CODES.fired };
    const reason = { en: 'the event came, and evtmc is a', ja: 'イベントを受信しました（evtmc=a）' };
    return { code: EVENT_CODES.abnormal, reason };
  }
  const file = expandMacros(when.equalsFile, macros);
  try {
    const isSame = (await contentOf(file)) === withLineFeeds(event[when.part] ?? '');
    const isNormal = isSame === (status === 'normal');
    return {
      code: CODES[when.part][isSame ? 'same' : 'different'] + (isNormal ? 0 : EVENT_CODES.abnormal),
      reason: {
        en: `the event's ${when.part} ${isSame ? 'equals' : 'differs from'} ${file} (evtmc)`,
        ja: `イベントの${PART_NAMES[when.part]}が ${file} と一致${isSame ? 'しました' : 'しません'}（evtmc）`,
      },
    };
  } catch (error) {
    const reason = withCause(
      {
        en: `the manager cannot read ${file} (evtmc)`,
        ja: `マネージャーが ${file} を読み込めません（evtmc）`,
      },
      error,
    );
    return { code: EVENT_CODES.inaccessible, reason };
  }
}

/** The content lacks its last line break. Reading a pipe would stall every waiting job, so it counts as different. */
async function contentOf(file: string): Promise<string | undefined> {
  const found = await stat(file);
  if (!found.isFile() || found.size > MOST_FILE_BYTES) return undefined;
  return decodeTextFile(file, await readFile(file)).text.replace(/\n$/, '');
}
