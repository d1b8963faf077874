import { type Message, type Status, statusWord, type UnitPath } from '@yakan/core-model';
import type { ExecId } from '../state/run.ts';

/** One link of a chain in which each unit is explained by the next. */
export interface Cause {
  readonly path: UnitPath;
  readonly execId: ExecId;
  readonly status: Status;
  /** A clause about the unit, without a full stop. */
  readonly reason: Message;
}

/** The unit's own reason, and the last of the chain. */
export function inShort(causes: readonly Cause[]): Message {
  const [own, ...behind] = causes;
  const { en, ja } = own?.reason ?? { en: '', ja: '' };
  const last = behind.at(-1);
  if (!last) return { en, ja };
  const name = last.execId === own?.execId ? last.path : `${last.path} (${last.execId})`;
  return {
    en: `${en}; behind that is ${name}: ${last.reason.en}`,
    ja: `${ja}。原因は ${name} です: ${last.reason.ja}`,
  };
}

/** "it ended abnormal with code 8 at 2027-05-03 02:10:00", and the reason if one was kept. */
export function describeEnd(
  status: Status,
  code: number | undefined,
  time: string,
  reason?: Message,
): Message {
  const withCode =
    code === undefined ? { en: '', ja: '' } : { en: ` with code ${code}`, ja: `、終了コード ${code}` };
  return {
    en: `it ended ${status}${withCode.en} at ${time}${reason ? ` (${reason.en})` : ''}`,
    ja: `${time} に${statusWord(status, 'ja')}${withCode.ja}${reason ? `（${reason.ja}）` : ''}`,
  };
}
