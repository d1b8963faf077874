import { type Message, SEVERITIES, shiftJisLength } from '@yakan/core-model';
import {
  type AttributeKey,
  type Comparison,
  COMPARISONS,
  type EventCondition,
  isAttributeKey,
  MOST_OPERAND_BYTES,
  TIME_KEYS,
} from '@yakan/events';
import { z } from 'zod';
import { faultIssue, inputFault } from '../../operation/errors.ts';

const NUMERIC_KEYS = /^B\.(?:ID|IDEXT|SEQNO|REASON|PROCESSID|USERID|GROUPID)$/;
const ISO_TIME = z.iso.datetime({ offset: true });

/** An event does not record which actions it caused, and a condition on that must not pass for a result. */
export const attributeKey = z.custom<AttributeKey>(
  (key) => typeof key === 'string' && isAttributeKey(key) && !key.startsWith('E.@JP1IM_ACT'),
  inputFault((input) => ({
    en: `expected an attribute such as B.ID or E.SEVERITY, not ${JSON.stringify(input)}`,
    ja: `B.ID や E.SEVERITY のような属性を指定してください（指定値: ${JSON.stringify(input)}）`,
  })),
);

const operand = z
  .union([z.string(), z.int()])
  .transform((value) => String(value).replace(/%(?:20|09|0a|0d|25)/gi, decodeURIComponent));

const condition = z
  .strictObject({
    key: attributeKey,
    ope: z.enum(COMPARISONS),
    val: z.union([operand, z.array(operand).min(1).max(100)]),
  })
  .transform(({ key, ope, val }, context): EventCondition => {
    const read = { key, comparison: ope, operands: [val].flat() };
    const message = faultOf(read);
    if (message) context.addIssue(faultIssue(message.en, message.ja));
    return read;
  });

const groups = z.array(z.array(condition).max(50)).max(5).default([]);

/** JP1/IM's event search condition object. */
export const searchCondition = z.strictObject({ include: groups, exclude: groups });

function comparisonsOf(key: AttributeKey): readonly Comparison[] {
  if (TIME_KEYS.has(key)) return ['TRANGE'];
  if (key === 'E.SEVERITY') return ['IN'];
  return NUMERIC_KEYS.test(key) ? ['IN', 'NOTIN'] : COMPARISONS.filter((each) => each !== 'TRANGE');
}

function faultOf({ key, comparison, operands }: EventCondition): Message | undefined {
  const allowed = comparisonsOf(key);
  if (!allowed.includes(comparison))
    return {
      en: `${key} takes ${allowed.join(', ')}, not ${comparison}`,
      ja: `${key} に ${comparison} は使えません。${allowed.join('、')} を指定してください`,
    };
  if (shiftJisLength(operands.join('')) > MOST_OPERAND_BYTES)
    return {
      en: `the operands exceed ${MOST_OPERAND_BYTES} bytes`,
      ja: `オペランドが ${MOST_OPERAND_BYTES} バイトを超えています`,
    };
  if (comparison === 'REGEX' && operands.length > 1)
    return { en: 'REGEX takes one operand', ja: 'REGEX のオペランドは 1 つだけです' };
  if (comparison === 'TRANGE' && !operands.every((time) => ISO_TIME.safeParse(time).success))
    return {
      en: 'expected times such as 2027-05-01T00:00:00+09:00',
      ja: '日時は 2027-05-01T00:00:00+09:00 のように指定してください',
    };
  const severities = Object.values(SEVERITIES);
  if (key === 'E.SEVERITY' && !operands.every((each) => severities.includes(each)))
    return {
      en: `expected some of ${severities.join(', ')}`,
      ja: `${severities.join('、')} の中から指定してください`,
    };
  return undefined;
}
