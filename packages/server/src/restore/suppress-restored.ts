import type { Instant } from '@yakan/core-model';
import { restoredControl, type ServiceControl } from '@yakan/scheduler';
import {
  ActionResults,
  type Database,
  insertAudit,
  lastEventSerial,
  lockActionState,
  reviseServices,
  saveActionProgress,
} from '@yakan/store';
import { type ActionBody, type ActionStatus, readConfiguration } from '../actions/records.ts';

export interface Restoration {
  readonly takenAt: Instant;
  readonly now: Instant;
  readonly user: string;
  /** No manager has run since the backup, so all that it holds is still true. */
  readonly resume: boolean;
}

export interface Suppressed {
  readonly services: readonly string[];
  /** They waited to be carried out, and are now `unknown`. */
  readonly droppedActions: number;
  /** The rules and alerts had not seen them yet, and never will. */
  readonly passedEvents: number;
}

/** In the transaction of a restore: keeps the data from doing again what may have been done since the backup. */
export async function suppressRestored(tx: Database, restoration: Restoration): Promise<Suppressed> {
  const { takenAt, now, user, resume } = restoration;
  const services = await reviseServices(tx, (control) =>
    restoredControl(control as ServiceControl, resume ? undefined : takenAt),
  );
  const idle = resume || services.length === 0;
  const suppressed = {
    services,
    droppedActions: idle ? 0 : await dropActions(tx, services, now),
    passedEvents: idle ? 0 : await passEvents(tx),
  };
  const details = { takenAt: new Date(takenAt).toISOString(), resume, ...suppressed };
  for (const service of services)
    await insertAudit(tx, { service, at: now, user, operation: 'manager/restore', details });
  return suppressed;
}

async function dropActions(tx: Database, services: readonly string[], now: Instant): Promise<number> {
  const results = new ActionResults<ActionBody, ActionStatus>(tx, services);
  const reason = {
    en: 'it was waiting in a backup that was restored, and may have been carried out since',
    ja: 'リストアしたバックアップの時点で実行待ちでした。その後に実行された可能性があります',
  };
  const waiting = await results.withStatus('wait');
  for (const result of waiting) {
    const body = { ...result.body, reason, endedAt: now, work: undefined };
    await results.update({ ...result, status: 'unknown', dueAt: undefined, body });
  }
  return waiting.length;
}

async function passEvents(tx: Database): Promise<number> {
  const { rules, alerts } = await readConfiguration(tx);
  if (rules.length + alerts.length === 0) return 0;
  const { lastSerial, memory } = await lockActionState(tx);
  const head = await lastEventSerial(tx);
  await saveActionProgress(tx, head, memory);
  return head - lastSerial;
}
