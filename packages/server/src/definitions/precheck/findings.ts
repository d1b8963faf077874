import type { Message, UnitPath } from '@yakan/core-model';

/** In the order in which JP1 checks them. */
export const CHECK_ITEMS = [
  'order',
  'jobnet',
  'restriction',
  'empty',
  'agent',
  'user',
  'detail',
  'permission',
] as const;

export type CheckItem = (typeof CHECK_ITEMS)[number];

/** The items that only a job's host can answer. */
export const HOST_ITEMS: readonly CheckItem[] = ['user', 'detail', 'permission'];

export interface Finding {
  readonly path: UnitPath;
  readonly type: string;
  readonly item: CheckItem;
  readonly result: 'error' | 'not-checked';
  readonly host?: string;
  readonly message: Message;
}
