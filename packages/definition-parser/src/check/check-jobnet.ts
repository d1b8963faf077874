import { isJobnet, type Jobnet, type Message } from '@yakan/core-model';
import { excerpt, type Fault } from '../diagnostic.ts';
import { CONNECTION_KEYS, GROUP_KEYS, JOBNET_KEYS, RULE_KEYS } from '../keys/container-keys.ts';
import type { Key } from '../keys/key.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { splitRuleNumber } from '../values/rule-values.ts';
import { within } from '../values/value-syntax.ts';
import {
  refuseWith,
  reportAt,
  statement,
  type UnitCheck,
  warnUnlessGiven,
  warnWithout,
} from './unit-check.ts';

export const ROOT_ONLY: readonly Key[] = [
  JOBNET_KEYS.rg,
  JOBNET_KEYS.cd,
  JOBNET_KEYS.ms,
  JOBNET_KEYS.mp,
  CONNECTION_KEYS.ncl,
];
export const NESTED_ONLY: readonly Key[] = [RULE_KEYS.ln, JOBNET_KEYS.de];
const ON_NESTED = { en: 'on a nested jobnet', ja: 'ネストジョブネットでは' };

export function checkJobnet(check: UnitCheck, jobnet: Jobnet): void {
  const { values } = check;
  const ignore = (key: Key, where: Message): void =>
    reportAt(check, key, ineffective(statement(check, key), where));
  const holdsAfterRun = jobnet.hold === 'after-abnormal' || jobnet.hold === 'after-warning';

  if (check.ancestors.at(-1) === 'job-group') {
    if (holdsAfterRun && jobnet.concurrent) refuseWith(check, JOBNET_KEYS.ha, JOBNET_KEYS.mp);
    if (values.has(RULE_KEYS.ln))
      ignore(RULE_KEYS.ln, { en: 'on a root jobnet', ja: 'ルートジョブネットでは' });
  } else {
    for (const key of ROOT_ONLY) {
      if (values.get(key) !== key.syntax.parse(key.default ?? '')) ignore(key, ON_NESTED);
    }
    if (holdsAfterRun) ignore(JOBNET_KEYS.ha, ON_NESTED);
    if (values.get(JOBNET_KEYS.de) && values.has(RULE_KEYS.sd)) {
      ignore(RULE_KEYS.sd, { en: 'with de=y', ja: 'de=y の場合は' });
    }
  }

  checkExclusiveJobnet(check, jobnet);
  // JP1 keeps the rules of a schedule that was made undefined, and they mean nothing.
  if (!jobnet.schedule.undefined) {
    checkRuleNumbers(check);
    checkMonitoring(check);
  }
}

function checkExclusiveJobnet(check: UnitCheck, { name, schedule: { exclusiveJobnet } }: Jobnet): void {
  if (exclusiveJobnet === undefined) return;
  const sibling = check.sibling(exclusiveJobnet);
  if (exclusiveJobnet === name) {
    reportAt(check, JOBNET_KEYS.ejn, {
      code: 'bad-value',
      message: { en: 'ejn names the jobnet itself.', ja: 'ejn に自ジョブネットは指定できません。' },
    });
  } else if (!sibling || !isJobnet(sibling)) {
    const shown = excerpt(exclusiveJobnet);
    reportAt(check, JOBNET_KEYS.ejn, {
      code: 'missing-reference',
      message: {
        en: `ejn names ${shown}, but there is no such jobnet beside this one, so no day is excluded.`,
        ja: `ejn の ${shown} は同じ階層のジョブネットではないため、排他される日はありません。`,
      },
    });
  }
}

/** The keys that tie a jobnet connector to its root jobnet or planning group, at either end. */
export function checkConnection(check: UnitCheck): void {
  const { ncl, ncn, ncr, ncex, nchn, ncsv } = CONNECTION_KEYS;
  if (!check.values.get(ncex)) for (const key of [nchn, ncsv]) refuseWith(check, key, ncex);
  if (check.unit.kind === 'connector') warnUnlessGiven(check, ncr);
  else if (check.values.get(ncl)) warnUnlessGiven(check, ncn);
  else warnWithout(check, ncn, 'ncl=y');
}

export function checkCalendar({ values, report }: UnitCheck): void {
  const open = new Map(values.entries(GROUP_KEYS.op).map(({ value, index }) => [value, index]));
  for (const { value, index } of values.entries(GROUP_KEYS.cl)) {
    const other = open.get(value);
    if (other === undefined) continue;
    const day = excerpt(values.source.parameters[index]?.value ?? '');
    const message = {
      en: `${day} is both open and closed. The later line counts.`,
      ja: `${day} が運用日と休業日の両方に指定されています。後の行に従います。`,
    };
    report({ code: 'ineffective-key', message }, Math.min(index, other));
  }
}

// A start time whose rule has no start date would be a run that silently never happens.
function checkRuleNumbers({ values, report }: UnitCheck): void {
  const dates = values.source.parameters.filter(({ key }) => key === RULE_KEYS.sd.name);
  const defined = new Set(dates.length > 0 ? dates.map(({ value }) => splitRuleNumber(value).rule) : [1]);
  for (const key of Object.values<Key>(RULE_KEYS)) {
    for (const { rule, index } of values.entries(key)) {
      if (defined.has(rule) || !within(rule, 1, DEFINITION_LIMITS.scheduleRules)) continue;
      report(
        {
          code: 'bad-rule-number',
          message: {
            en: `${key.name} is for rule ${rule}, which has no sd.`,
            ja: `${key.name} のルール ${rule} には sd がありません。`,
          },
          hint: {
            en: `Add sd=${rule},...; or correct the rule number.`,
            ja: `sd=${rule},...; を追加するか、ルール番号を見直してください。`,
          },
        },
        index,
      );
    }
  }
}

function checkMonitoring({ values, report }: UnitCheck): void {
  const pairs: readonly (readonly [Key, Key])[] = [
    [RULE_KEYS.wc, RULE_KEYS.wt],
    [RULE_KEYS.wt, RULE_KEYS.wc],
  ];
  for (const [key, other] of pairs) {
    for (const { value, rule, index } of values.entries(key)) {
      if (value === 'none' || values.get(other, rule) !== 'none') continue;
      const message = {
        en: `Rule ${rule} sets ${key.name} but not ${other.name}. Give both, or neither.`,
        ja: `ルール ${rule} には ${key.name} だけが有効です。${other.name} も指定するか、両方を no にしてください。`,
      };
      report({ code: 'conflicting-keys', message }, index);
    }
  }
}

function ineffective(written: string, where: Message): Fault {
  return {
    code: 'ineffective-key',
    message: { en: `${written} has no effect ${where.en}.`, ja: `${written} は、${where.ja}無効です。` },
  };
}
