import type { Message } from '@yakan/core-model';

/** The English words are JP1's documented ones. The Japanese follow the terms of its screens. */
const JAPANESE = {
  exist: 'あり',
  none: 'なし',
  yes: 'する',
  no: 'しない',

  schedule: 'スケジュール',
  plan: '一時変更',
  shift: '振り替え',

  immediate: '即時実行',
  definit: '確定実行',
  planned: '計画実行',
  simulation: 'シミュレーション',

  'start-delay': '開始遅延',
  'end-delay': '終了遅延',
  'nest-start-delay': 'ネスト開始遅延',
  'nest-end-delay': 'ネスト終了遅延',

  'Before Abnormal End': '前回異常時保留',
  'Before Warning End': '前回異常警告時保留',
  hold: '保留する',
  'not-hold': '保留しない',
  'abend-hold': '前回異常時保留',
  'warning-hold': '前回異常警告時保留',
  'hold-set': '保留属性設定',
  'hold-release': '保留解除',

  sync: '同期',
  nosync: '非同期',

  wait: 'リトライ待ち',
  exec: 'リトライ実行中',
  end: 'リトライ終了',

  Execute: '実行する',
  'Do not execute': '実行しない',
  Complete: '完了',
  Incomplete: '未完了',
  Complete_manually: '完了(手動)',
  Incomplete_manually: '未完了(手動)',
} as const;

export type Word = keyof typeof JAPANESE;

export function word(en: Word): Message {
  return { en, ja: JAPANESE[en] };
}
