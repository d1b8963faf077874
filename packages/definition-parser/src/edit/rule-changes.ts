import { type UnitSource, YakanError } from '@yakan/core-model';
import { buildSchedule } from '../build/build-schedule.ts';
import type { Fault } from '../diagnostic.ts';
import { RULE_KEYS } from '../keys/container-keys.ts';
import { UnitValues } from '../keys/unit-values.ts';
import { splitRuleNumber } from '../values/rule-values.ts';
import { removeParameter, setParameter } from './edit-parameters.ts';
import type { ChangedSource, KeyChange } from './key-change.ts';

type RuleChange = KeyChange & { readonly rule: number };

const PARTS = ['method', 'days', 'limit'] as const;
/** Monitoring has a count and an end, or neither. */
const PARTNERS: Readonly<Record<string, string>> = { wc: 'wt', wt: 'wc' };

/** Applies changes of the keys that each schedule rule has. */
export function applyRuleChanges(
  before: UnitSource,
  asked: readonly KeyChange[],
  isRoot: boolean,
): ChangedSource {
  if (asked.length === 0) return { source: before, notes: [] };
  const changes = asked.map((change) => ({ ...change, ...splitRuleNumber(change.value.trim()) }));
  const clearsAll = changes.find(
    ({ key, value }) => key === 'sd' && RULE_KEYS.sd.syntax.parse(value) === 'undefined',
  );
  if (clearsAll) {
    const bare = Object.keys(RULE_KEYS).reduce((source, key) => removeParameter(source, key), before);
    return {
      source: setParameter(bare, 'sd', `${clearsAll.rule},ud`),
      notes: changes.length > 1 ? [OTHERS_IGNORED] : [],
    };
  }

  let source = before;
  const notes: Fault[] = [];
  for (const { key, rule, value } of changes) {
    const partner = PARTNERS[key];
    if (partner && value === 'no') requireNone(changes, partner, rule);
    if (partner && (value === 'no' || value === '')) source = removeParameter(source, partner, { rule });
    if (key === 'sd' && value !== '') source = removeParameter(source, 'sd', { rule: 0 });
  }
  for (const change of changes) {
    const value = change.part ? withPart(source, change, notes) : change.value;
    source =
      value === '' ? without(source, change) : setParameter(source, change.key, `${change.rule},${value}`);
  }

  const schedule = buildSchedule(new UnitValues(source));
  if (changes.some(({ value }) => value !== '')) {
    if (schedule.undefined) notes.push(STILL_UNDEFINED);
    // With a start date, the checks say so.
    else if (!isRoot && schedule.followsParent && !hasStartDates(source)) notes.push(FOLLOWS_PARENT);
  }
  return { source, notes };
}

function requireNone(changes: readonly RuleChange[], key: string, rule: number): void {
  const other = changes.find((each) => each.key === key && each.rule === rule && !/^(no)?$/.test(each.value));
  if (!other) return;
  throw new YakanError('bad-argument', {
    en: `Rule ${rule} is given ${PARTNERS[key]}=no, so ${key} can only be no, not ${other.value}.`,
    ja: `ルール ${rule} に ${PARTNERS[key]}=no を指定した場合、${key} には no しか指定できません（指定値: ${other.value}）。`,
  });
}

function hasStartDates({ parameters }: UnitSource): boolean {
  return parameters.some(({ key }) => key === 'sd');
}

/** A rule goes with its start date. Only a first rule that stands alone has a default one. */
function without(before: UnitSource, { key, rule }: RuleChange): UnitSource {
  const source = removeParameter(before, key, { rule });
  if (key !== 'sd' || (rule === 1 && !hasStartDates(source))) return source;
  return Object.keys(RULE_KEYS).reduce((rest, each) => removeParameter(rest, each, { rule }), source);
}

/** The value of `cftd`, which is `method,days,limit`, with one of the three changed. */
function withPart(
  { parameters }: UnitSource,
  { key, rule, value, part }: RuleChange,
  notes: Fault[],
): string {
  const lines = parameters.filter((line) => line.key === key).map((line) => splitRuleNumber(line.value));
  const old = lines.find((line) => line.rule === rule)?.value.split(',') ?? [];
  const [method = '', days = '', limit = ''] = PARTS.map((name, index) =>
    name === part ? value : old[index]?.trim(),
  );

  const hasOffset = method !== '' && method !== 'no';
  const hasLimit = hasOffset && method !== 'db' && method !== 'da';
  if (value !== '' && ((part === 'days' && !hasOffset) || (part === 'limit' && !hasLimit))) {
    const [en, ja] = part === 'days' ? ['number of days', '起算日数'] : ['limit', '起算猶予日数'];
    notes.push({
      code: 'ignored-offset',
      message: {
        en: `Rule ${rule} has cftd=${method || 'no'}, so its ${en} was ignored.`,
        ja: `ルール ${rule} は cftd=${method || 'no'} のため、${ja}の指定を無視しました。`,
      },
    });
  }
  if (hasLimit && limit !== '') return `${method},${days || '1'},${limit}`;
  return hasOffset && days !== '' ? `${method},${days}` : method;
}

const OTHERS_IGNORED: Fault = {
  code: 'ineffective-key',
  message: {
    en: 'The schedule was made undefined, so the other changes of its rules were ignored.',
    ja: 'スケジュールを未定義にしたため、ほかのスケジュールルールの変更は無視しました。',
  },
};

const STILL_UNDEFINED: Fault = {
  code: 'ineffective-key',
  message: {
    en: 'The schedule is undefined, so its rules have no effect until it has a start date.',
    ja: 'スケジュールが未定義のため、実行開始日を設定するまでスケジュールルールは無効です。',
  },
};

const FOLLOWS_PARENT: Fault = {
  code: 'ineffective-key',
  message: {
    en: "The jobnet follows its parent's schedule, so its rules have no effect until it has a start date.",
    ja: '上位ジョブネットのスケジュールに依存しているため、実行開始日を設定するまでスケジュールルールは無効です。',
  },
};
