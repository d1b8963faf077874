import { instant, type Jp1Event, shiftJisLength, YakanError } from '@yakan/core-model';
import { isFixedKey } from '../attributes.ts';
import type { EventCondition } from '../matcher.ts';
import type { Faults } from './faults.ts';
import { compileConditions } from './rule.ts';

const MOST_CONDITIONS = 256;
const MOST_OPERANDS = 100;
export const MOST_OPERAND_BYTES = 4096;

const ANY_EVENT: Jp1Event = {
  serial: 0,
  id: 0,
  issuedAt: instant(0),
  arrivedAt: instant(0),
  source: { host: '' },
  message: '',
  attributes: {},
};

/** `index` is the condition's place among those of its action. The limits are JP1's. */
export function checkCondition(condition: EventCondition, index: number, line: number, faults: Faults): void {
  const { key, comparison, operands } = condition;
  if (index === MOST_CONDITIONS) {
    faults.add(line, {
      en: `an action may have ${MOST_CONDITIONS} conditions, and this is one more`,
      ja: `アクションの条件が上限の ${MOST_CONDITIONS} 個を超えています`,
    });
  }
  if (index >= MOST_CONDITIONS) return;
  if (operands.length > MOST_OPERANDS || shiftJisLength(operands.join('')) > MOST_OPERAND_BYTES) {
    faults.add(line, {
      en: `a condition may have ${MOST_OPERANDS} operands, of ${MOST_OPERAND_BYTES} bytes in all`,
      ja: `1 つの条件に指定できるオペランドは ${MOST_OPERANDS} 個、合計 ${MOST_OPERAND_BYTES} バイトまでです`,
    });
    return;
  }
  try {
    const matcher = compileConditions([condition], 'UTC');
    if (!isFixedKey(key) || matcher.match(ANY_EVENT)) return;
    const written = [key, comparison, ...operands].join(' ');
    faults.warn(line, {
      en: `no event meets ${written}, so this action never runs: Yakan does not correlate, change or mark events`,
      ja: `${written} に一致するイベントはないため、このアクションは実行されません（Yakan はイベントの相関、変更、対処状況の設定をしません）`,
    });
  } catch (error) {
    if (!(error instanceof YakanError)) throw error;
    faults.add(line, error.text);
  }
}
