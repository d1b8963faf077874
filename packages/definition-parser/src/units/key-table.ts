import type { UnitKind } from '@yakan/core-model';
import {
  EVENT_SENDING_KEYS,
  LOCAL_POWER_KEYS,
  PLATFORM_KEYS,
  REMOTE_POWER_KEYS,
  STATUS_REPORT_KEYS,
} from '../keys/action-job-keys.ts';
import { FLOW_KEYS, JOB_KEYS, UNIT_KEYS } from '../keys/common-keys.ts';
import {
  CONNECTION_KEYS,
  GROUP_KEYS,
  JOBNET_KEYS,
  MANAGER_KEYS,
  RULE_KEYS,
  START_CONDITION_KEYS,
} from '../keys/container-keys.ts';
import { FLEXIBLE_KEYS, QUEUE_KEYS } from '../keys/dispatched-job-keys.ts';
import {
  EVENT_KEYS,
  EVENT_RECEPTION_KEYS,
  FILE_MONITORING_KEYS,
  INTERVAL_KEYS,
  LOG_MONITORING_KEYS,
  WINDOWS_LOG_KEYS,
} from '../keys/event-job-keys.ts';
import { JUDGMENT_KEYS } from '../keys/judgment-keys.ts';
import type { Key } from '../keys/key.ts';
import {
  MAIL_KEYS,
  MAIL_RECEPTION_KEYS,
  MAIL_SENDING_KEYS,
  MQ_KEYS,
  MQ_SENDING_KEYS,
  MSMQ_KEYS,
  MSMQ_SENDING_KEYS,
} from '../keys/messaging-keys.ts';
import { COMMAND_KEYS, END_KEYS, TRANSFER_KEYS } from '../keys/standard-job-keys.ts';
import { KIND_PARSERS } from '../kinds/kind-table.ts';

const FAMILIES: readonly Readonly<Record<string, Key>>[] = [
  UNIT_KEYS,
  FLOW_KEYS,
  JOB_KEYS,
  GROUP_KEYS,
  RULE_KEYS,
  JOBNET_KEYS,
  CONNECTION_KEYS,
  START_CONDITION_KEYS,
  MANAGER_KEYS,
  COMMAND_KEYS,
  END_KEYS,
  TRANSFER_KEYS,
  JUDGMENT_KEYS,
  QUEUE_KEYS,
  FLEXIBLE_KEYS,
  ...Object.values(KIND_PARSERS).map(({ keys }) => keys ?? {}),
  EVENT_KEYS,
  EVENT_RECEPTION_KEYS,
  FILE_MONITORING_KEYS,
  INTERVAL_KEYS,
  LOG_MONITORING_KEYS,
  WINDOWS_LOG_KEYS,
  PLATFORM_KEYS,
  EVENT_SENDING_KEYS,
  STATUS_REPORT_KEYS,
  LOCAL_POWER_KEYS,
  REMOTE_POWER_KEYS,
  MAIL_KEYS,
  MAIL_RECEPTION_KEYS,
  MAIL_SENDING_KEYS,
  MQ_KEYS,
  MQ_SENDING_KEYS,
  MSMQ_KEYS,
  MSMQ_SENDING_KEYS,
];

/** Every key of the definition format. */
export const KEY_TABLE: readonly Key[] = FAMILIES.flatMap((family) => Object.values(family));

const BY_NAME = new Map<string, Key[]>();
for (const key of KEY_TABLE) {
  for (const name of key.alias ? [key.name, key.alias] : [key.name]) {
    BY_NAME.set(name, [...(BY_NAME.get(name) ?? []), key]);
  }
}

/** What the name means on this kind of unit. */
export function findKey(kind: UnitKind, name: string): Key | undefined {
  return BY_NAME.get(name)?.find((key) => key.kinds.includes(kind));
}

/** Whether any kind of unit takes a key of this name. */
export function isKeyName(name: string): boolean {
  return BY_NAME.has(name);
}
