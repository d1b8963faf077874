import type { ValueType } from '../../../arguments/declaration.ts';
import { commaList, matching, nonEmpty, text } from '../../../arguments/values.ts';
import type { Change, ChangeOption, ChangeOptions } from './change-options.ts';

const RULES = 144;
const RELATIONS = 20;
const DEADLINE = '{hh:mm|Mmin|Umin|Cmin}';

function once(key: string, form: string, en: string, ja: string, on?: Change['on']): ChangeOption {
  return { value: text(form), about: { en, ja }, change: { key, on } };
}

function jobnet(key: string, form: string, en: string, ja: string): ChangeOption {
  return once(key, form, en, ja, 'jobnets');
}

function perRule(key: string, form: string, en: string, ja: string, part?: Change['part']): ChangeOption {
  return { value: commaList(`[N,]${form}`), repeatable: RULES, about: { en, ja }, change: { key, part } };
}

/** `1, w` on the command line is `(1,w)` in a definition. */
const CYCLE: ValueType<string> = {
  ...commaList('[N,]count,{y|m|w|d}'),
  parse: (value) => value.replace(/\s/g, '').replace(/(\d+,[a-z])$/, '($1)'),
};

function relation(form: string, pattern: RegExp): ValueType<string> {
  const list = commaList(form);
  return {
    ...list,
    expected: { en: 'the names of two units in the jobnet', ja: 'ジョブネット直下の 2 つのユニット名' },
    parse(value) {
      const names = list.parse(value) ?? '';
      return names === '' ? '' : pattern.test(names) ? names.replace(pattern, '(f=$1,t=$2$3)') : undefined;
    },
  };
}

/** Those with a doubled letter, which ajschange spells with a single one. */
// prettier-ignore
export const SCHEDULE_OPTIONS = {
  DD: jobnet('jc', 'job-group', 'The job group whose calendar is used', 'カレンダーを参照するジョブグループ'),
  dd: perRule('sd', 'date', 'Start date, as sd takes it; 0,ud clears every rule', '実行開始日（sd と同じ形式）。0,ud はすべてのルールを削除します'),
  tt: perRule('st', '[+]hh:mm', 'Start time', '開始時刻'),
  VV: perRule('sy', DEADLINE, 'Deadline for the start', '開始遅延時刻'),
  WW: perRule('ey', DEADLINE, 'Deadline for the end', '終了遅延時刻'),
  KK: perRule('ln', 'rule', "The parent's rule that the rule is tied to", 'リンクする上位ジョブネットのルール番号'),
  yy: { ...perRule('cy', '', 'Processing cycle', '処理サイクル'), value: CYCLE },
  ss: perRule('sh', '{af|be|no|ca}', 'What to do on a closed day', '休業日の振り替え方法'),
  hh: perRule('shd', 'days', 'How many days a run may be moved', '振り替え猶予日数'),
  pp: jobnet('ed', 'year/month/day', 'Last date of the schedule', 'スケジュールの有効期日'),
  ll: jobnet('rg', 'count', 'Generations kept', '保存世代数'),
  nn: jobnet('pr', 'priority', 'Priority, 1 (lowest) to 5', '優先順位（1 が最低、5 が最高）'),
  bb: jobnet('ha', '{y|w|a|n}', 'Hold always, after a warning, after an abnormal end, or never', '保留属性（常に、前回が警告か異常、前回が異常、しない）'),
  AA: {
    ...jobnet('ar', '', 'Make a relation', '関連を設定します'),
    value: relation('from,to[,{seq|con}]', /^([^,]+),([^,]+)((?:,seq|,con)?)$/), repeatable: RELATIONS,
  },
  BB: {
    about: { en: 'Break a relation', ja: '関連を解除します' }, change: { key: 'ar', remove: true },
    value: relation('from,to', /^([^,]+),([^,]+)()$/), repeatable: RELATIONS,
  },
} satisfies ChangeOptions;

// prettier-ignore
export const JOBNET_OPTIONS = {
  ...SCHEDULE_OPTIONS,
  wt: perRule('wt', '{no|hh:mm|minutes|un}', 'When monitoring of the start condition ends', '起動条件の有効範囲（時間）'),
  wc: perRule('wc', '{no|count|un}', 'How many times the start condition may fire', '起動条件の有効範囲（回数）'),
  ct: perRule('cftd', '{no|be|af|db|da}', 'Direction of a further offset, in open days or in days', '起算スケジュールの方法', 'method'),
  cc: perRule('cftd', 'days', 'Days of that offset', '起算スケジュールの日数', 'days'),
  ce: perRule('cftd', 'days', 'How far that offset may reach', '起算スケジュールの猶予日数', 'limit'),
  ej: jobnet('ejn', 'jobnet', 'The sibling jobnet on whose days this one does not run', '排他ジョブネット名'),
  cd: jobnet('cd', '{no|un|1|2}', 'Days for which a waiting root jobnet may still start', '打ち切り時間（日数）'),
  de: jobnet('de', '{y|n}', "Whether a nested jobnet follows its parent's schedule", '上位ジョブネットのスケジュールに依存するかどうか'),
  ms: jobnet('ms', '{sch|mlt}', 'Schedule skip or multi-schedule', 'スケジューリング方式（スケジュールスキップ、多重スケジュール）'),
  mp: jobnet('mp', '{y|n}', 'Whether generations may run at the same time', '多重起動を許可するかどうか'),
  ah: jobnet('rh', 'host', 'The manager that runs a remote jobnet', 'リモートジョブネットの実行マネージャー'),
  ex: jobnet('ex', 'agent', 'The agent for jobs that name none', '実行エージェント'),
  fd: jobnet('fd', 'minutes', 'Minutes after which the jobnet counts as delayed', '実行所要時間（分）'),
  rc: once('cond', '{and|or}', 'Whether a start condition needs all its events, or any', '起動条件の成立方法'),
  ab: once('ab', '{exec|hold|stop}', 'What a start condition does after an abnormal run', '異常終了後の起動条件の動作'),
  mS: once('mcs', '{m|w|s}', 'While an earlier generation is monitoring: monitor too, wait, or skip', '監視中の世代がある場合の動作（多重、待ち、スキップ）'),
  gs: once('cgs', '{y|n}', 'Whether a generation that fires during a run is kept waiting', '実行中に条件が成立した世代を滞留させるかどうか'),
  lr: once('ncr', 'jobnet', 'What a jobnet connector connects to', 'ジョブネットコネクタの接続先', 'connectors'),
  cx: once('ncex', '{y|n}', 'Whether that is in another scheduler service', '接続先が別のスケジューラーサービスかどうか', 'connectors'),
  ch: {
    ...once('nchn', '', 'Its host', '接続ホスト名', 'connectors'),
    value: matching('host', /^\S*$/, { en: 'a name without blanks', ja: '空白を含まない名前' }),
  },
  cs: { ...once('ncsv', '', 'Its scheduler service', '接続サービス名', 'connectors'), value: nonEmpty('service') },
} satisfies ChangeOptions;
