import type { Language } from '../errors/message.ts';

/** `not-run` blocks successors without being a failure itself; the last four classes are ends. */
export type StatusClass = 'waiting' | 'running' | 'normal' | 'warning' | 'abnormal' | 'not-run';

// prettier-ignore
const STATUSES = {
  'no plan':        { class: 'waiting',  ja: '未計画' },
  'time-wait':      { class: 'waiting',  ja: '開始時刻待ち' },
  'term-wait':      { class: 'waiting',  ja: '先行終了待ち' },
  'holding':        { class: 'waiting',  ja: '保留中' },
  'condition-wait': { class: 'waiting',  ja: '起動条件待ち' },
  'exec-wait':      { class: 'running',  ja: '実行待ち' },
  'queuing':        { class: 'running',  ja: 'キューイング' },
  'running':        { class: 'running',  ja: '実行中' },
  'WA-cont':        { class: 'running',  ja: '警告検出実行中' },
  'AB-cont':        { class: 'running',  ja: '異常検出実行中' },
  'monitoring':     { class: 'running',  ja: '監視中' },
  'normal':         { class: 'normal',   ja: '正常終了' },
  'normal-false':   { class: 'normal',   ja: '正常終了-偽' },
  'bypass':         { class: 'normal',   ja: '計画未実行' },
  'monitor-normal': { class: 'normal',   ja: '監視正常終了' },
  'unexec-monitor': { class: 'normal',   ja: '監視未起動終了' },
  'monitor-intrpt': { class: 'normal',   ja: '監視中断' },
  'warning':        { class: 'warning',  ja: '警告検出終了' },
  'abnormal':       { class: 'abnormal', ja: '異常検出終了' },
  'invalid-seq':    { class: 'abnormal', ja: '順序不正' },
  'interrupt':      { class: 'abnormal', ja: '中断' },
  'kill':           { class: 'abnormal', ja: '強制終了' },
  'fail':           { class: 'abnormal', ja: '起動失敗' },
  'unknown':        { class: 'abnormal', ja: '終了状態不明' },
  'exec-deffer':    { class: 'abnormal', ja: '繰り越し未実行' },
  'shutdown':       { class: 'abnormal', ja: '閉塞' },
  'monitor-close':  { class: 'abnormal', ja: '監視打ち切り終了' },
  'abnormal-WR':    { class: 'abnormal', ja: '異常検出終了-WR' },
  'kill-WR':        { class: 'abnormal', ja: '強制終了-WR' },
  'fail-WR':        { class: 'abnormal', ja: '起動失敗-WR' },
  'unknown-WR':     { class: 'abnormal', ja: '終了状態不明-WR' },
  'unexec':         { class: 'not-run',  ja: '未実行終了' },
  'unexec-W':       { class: 'not-run',  ja: '未実行終了-W' },
} as const satisfies Record<string, { class: StatusClass; ja: string }>;

/** The English word that `ajsshow -f %C` prints. */
export type Status = keyof typeof STATUSES;

export function isStatus(word: unknown): word is Status {
  return typeof word === 'string' && Object.hasOwn(STATUSES, word);
}

export function statusClass(status: Status): StatusClass {
  return STATUSES[status].class;
}

export function hasEnded(status: Status): boolean {
  const { class: kind } = STATUSES[status];
  return kind !== 'waiting' && kind !== 'running';
}

export function statusWord(status: Status, language: Language): string {
  return language === 'ja' ? STATUSES[status].ja : status;
}
