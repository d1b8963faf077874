import type { JudgmentJob } from '@yakan/core-model';
import { NUMBER_OPERANDS } from '../build/build-judgment-job.ts';
import { requestedExtractions } from '../build/build-standard-jobs.ts';
import { excerpt } from '../diagnostic.ts';
import { JUDGMENT_KEYS } from '../keys/judgment-keys.ts';
import {
  COMMAND_KEYS,
  END_KEYS,
  HIGHEST_SIGNED,
  TRANSFER_KEYS,
  TRANSFER_NUMBERS,
} from '../keys/standard-job-keys.ts';
import {
  refuseOrder,
  refuseWith,
  reportAt,
  requireWith,
  statement,
  type UnitCheck,
  warnUnlessGiven,
  warnWithout,
} from './unit-check.ts';

const { jd, jdf, wth, tho, abr, rjs, rje, rec, rei } = END_KEYS;

/** The rules between the keys that UNIX, PC, QUEUE, custom, flexible and HTTP jobs share. */
export function checkStandardJob(check: UnitCheck): void {
  const { values } = check;
  checkEndJudgment(check);
  checkRetry(check);
  checkOsUser(check);
  const { so, soa, se, sea } = COMMAND_KEYS;
  if (values.get(soa) === 'add' && !values.has(so)) warnWithout(check, soa, so.name);
  if (values.get(sea) === 'add' && !values.has(se)) warnWithout(check, sea, se.name);
  for (const number of TRANSFER_NUMBERS) {
    if (!values.has(TRANSFER_KEYS[`ts${number}`]))
      warnWithout(check, TRANSFER_KEYS[`td${number}`], `ts${number}`);
  }
}

export function checkPassingInformationJob(check: UnitCheck): void {
  checkThresholds(check);
  warnUnlessGiven(check, COMMAND_KEYS.prm);
  for (const { name, pattern } of requestedExtractions(check.values)) {
    if (pattern !== undefined) continue;
    const shown = excerpt(name);
    reportAt(check, COMMAND_KEYS.prm, {
      code: 'missing-key',
      message: { en: `-o ${shown} has no pattern.`, ja: `-o ${shown} に対応する正規表現がありません。` },
      hint: {
        en: `Add env="AJS2SO_RE_${shown}=pattern";`,
        ja: `env="AJS2SO_RE_${shown}=正規表現"; を追加してください。`,
      },
    });
  }
}

export function checkJudgmentJob(check: UnitCheck, { judgment }: JudgmentJob): void {
  const { ej, ejc, ejf, ejv, ejt } = JUDGMENT_KEYS;
  if (check.values.has(ej) && !check.values.entry(ej)) return;
  if (judgment.kind === 'file') {
    requireWith(check, ej, ejf);
    refuseWith(check, ejc, ej);
    return;
  }
  if (judgment.kind === 'return-code') refuseWith(check, ejf, ej);
  else requireWith(check, ej, ejv);

  if (judgment.kind === 'macro-text') {
    if ('text' in judgment.test) requireWith(check, ej, ejt);
  } else if (judgment.test.kind !== 'compare') {
    const [, lowerKey, upperKey] = NUMBER_OPERANDS[judgment.kind];
    const { lower, upper } = judgment.test;
    if (!check.values.has(upperKey)) requireWith(check, ej, lowerKey);
    if (lower && upper && lower.value > upper.value) refuseOrder(check, lowerKey, 'at-most', upperKey);
  }
}

function checkEndJudgment(check: UnitCheck): void {
  const judgment = check.values.get(jd);
  if (judgment === 'threshold') checkThresholds(check);
  if (judgment !== 'file-updated' && judgment !== 'file-exists') warnWithout(check, jdf, 'jd=mdf / jd=exf');
  else if (check.unit.kind !== 'queue-job') requireWith(check, jd, jdf);
  else {
    reportAt(check, jd, {
      code: 'bad-value',
      message: {
        en: `A QUEUE job cannot have ${statement(check, jd)}.`,
        ja: `QUEUE ジョブに ${statement(check, jd)} は指定できません。`,
      },
      hint: { en: 'Use cod, nm or ab.', ja: 'cod、nm、ab のどれかを指定してください。' },
    });
  }
}

function checkThresholds(check: UnitCheck): void {
  const { values } = check;
  if (values.has(tho) && !values.entry(tho)) return;
  const highestNormal = values.get(wth);
  if (highestNormal === undefined) return;
  const [warning, abnormal] = [statement(check, wth), statement(check, tho)];
  // JP1's manual gives tho a default of 0, but also says that with Warning alone a higher code is a warning.
  if (!values.has(tho)) {
    reportAt(check, wth, {
      code: 'ineffective-key',
      message: {
        en: `${warning} has no tho, so every code but 0 is abnormal. JP1 may take a code above ${highestNormal} for a warning.`,
        ja: `${warning} に tho の指定がないため、0 以外の終了コードはすべて異常終了になります。JP1 では ${highestNormal} を超えるコードが警告終了になる場合があります。`,
      },
      hint: {
        en: `Add tho with the highest code that is a warning, such as tho=${HIGHEST_SIGNED}; for all.`,
        ja: `警告終了にする最大の終了コードを tho に指定してください。すべてなら tho=${HIGHEST_SIGNED}; です。`,
      },
    });
    return;
  }
  if (highestNormal <= values.get(tho)) return;
  reportAt(check, wth, {
    code: 'ineffective-key',
    message: {
      en: `${warning} is above ${abnormal}, so the job never ends with a warning.`,
      ja: `${warning} が ${abnormal} より大きいため、警告終了になることはありません。`,
    },
  });
}

/** It is no part of the key's syntax, since a stored job whose `un` cannot be read would run as someone else. */
function checkOsUser(check: UnitCheck): void {
  const { un } = COMMAND_KEYS;
  if (!check.values.get(un)?.includes(' ')) return;
  const written = statement(check, un);
  reportAt(check, un, {
    code: 'bad-value',
    message: {
      en: `${written} has a blank, which the name of an OS user cannot have.`,
      ja: `${written} に空白があります。OS ユーザー名に空白は使用できません。`,
    },
  });
}

function checkRetry(check: UnitCheck): void {
  const { values } = check;
  const retries = values.get(abr);
  const byThreshold = values.get(jd) === 'threshold';
  if (retries && !byThreshold) refuseWith(check, abr, jd);
  if (!retries) for (const key of [rjs, rje, rec, rei]) refuseWith(check, key, byThreshold ? abr : jd);
  if (!retries || !byThreshold) return;

  for (const key of [rjs, rje]) {
    if ((values.get(key) ?? Infinity) <= values.get(tho)) refuseOrder(check, key, 'above', tho);
  }
  if ((values.get(rjs) ?? 0) > values.get(rje)) refuseOrder(check, rjs, 'at-most', rje);
}
