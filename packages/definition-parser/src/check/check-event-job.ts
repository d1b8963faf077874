import { LOCAL_AGENT, type Message } from '@yakan/core-model';
import { FLOW_KEYS, JOB_KEYS } from '../keys/common-keys.ts';
import { EVENT_KEYS } from '../keys/event-job-keys.ts';
import type { Key } from '../keys/key.ts';
import { reportAt, statement, type UnitCheck } from './unit-check.ts';

const TIME_OUT_HINT: Message = {
  en: "The root jobnet's wt says when the monitoring ends.",
  ja: '監視の終了時刻はルートジョブネットの wt で指定します。',
};

/** The keys that an event job accepts, and that do nothing where it stands. */
export function checkEventJob(check: UnitCheck): void {
  const { unit, values, ancestors } = check;
  const warn = (key: Key, where: Message, hint?: Message): void => {
    const given = statement(check, key);
    // JP1 writes defaults into its exports.
    if (!values.has(key) || given === `${key.name}=${key.default ?? ''}`) return;
    const message = { en: `${given} has no effect ${where.en}.`, ja: `${where.ja}、${given} は無効です。` };
    reportAt(check, key, { code: 'ineffective-key', message, hint });
  };

  if (ancestors.at(-1) === 'start-condition') {
    const where = { en: 'in a start condition', ja: '起動条件の中では' };
    for (const key of [JOB_KEYS.etm, EVENT_KEYS.ets]) warn(key, where, TIME_OUT_HINT);
    for (const key of [JOB_KEYS.ha, JOB_KEYS.fd, FLOW_KEYS.eun]) warn(key, where);
  }
  if (values.get(FLOW_KEYS.ex) === LOCAL_AGENT) return;
  if (unit.kind === 'interval-job') {
    const where = {
      en: 'on an interval job, which the manager times',
      ja: '実行間隔制御ジョブはマネージャーが計時するため',
    };
    warn(FLOW_KEYS.ex, where);
  } else if (unit.kind === 'event-reception-job') {
    const where = {
      en: 'on an event reception job, which sees the events of every host',
      ja: 'JP1 イベント受信監視ジョブは全ホストのイベントを受信するため',
    };
    warn(FLOW_KEYS.ex, where, {
      en: "To take one host's events only, name it in evhst.",
      ja: '特定のホストのイベントに限るには evhst を指定してください。',
    });
  }
}
