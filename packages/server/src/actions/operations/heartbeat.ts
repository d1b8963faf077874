import { formatInstant, type Message, YakanError } from '@yakan/core-model';
import { z } from 'zod';
import { auditOf } from '../../agents/operations/request-parts.ts';
import type { Manager } from '../../manager.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithSecrets } from '../../secrets/secrets.ts';
import type { WithActions } from '../actions.ts';
import { encryptAction } from '../encrypted-webhooks.ts';
import type { WithHeartbeat } from '../heartbeat.ts';
import { targetOf } from '../plan-actions.ts';
import { readConfiguration } from '../records.ts';
import { checkedAction } from './alerts.ts';

export interface ListedHeartbeat {
  /** The origin of the URL. */
  readonly target: string;
  readonly seconds: number;
  /** Of the latest try since the manager became active. */
  readonly triedAt: string | null;
  readonly fault: Message | null;
}

/** Sets the URL that the manager calls with a GET at intervals, and calls it once. */
export const setHeartbeat = managerOperation(
  { name: 'alerts/set-heartbeat', need: 'administer' },
  {
    url: z.string(),
    headers: z.record(z.string(), z.string()).default({}),
    seconds: z.int().min(1).max(86_400).default(60),
  },
  async (call: Call<WithActions & WithSecrets & WithHeartbeat>, { url, headers, seconds }) => {
    const { actions, secrets, heartbeat } = call.manager;
    const checked = checkedAction({ type: 'restapi', params: { method: 'GET', url, headers } });
    const action = encryptAction(
      secrets,
      checked.kind === 'webhook' ? { ...checked, body: undefined } : checked,
    );
    if (action.kind !== 'webhook') throw new Error('a heartbeat is a webhook');
    const audit = auditOf(call, { target: targetOf(action), seconds });
    await actions.change(audit, (before) => ({ ...before, heartbeat: { action, seconds } }));
    await heartbeat.beat();
    return { heartbeat: await listedHeartbeat(call.manager) };
  },
);

/** The heartbeat, or `null` if none is set. */
export const getHeartbeat = managerOperation(
  { name: 'alerts/heartbeat', need: 'administer' },
  {},
  async ({ manager }: Call<WithHeartbeat>) => ({
    heartbeat: await listedHeartbeat(manager),
  }),
);

/** Ends the heartbeat. */
export const removeHeartbeat = managerOperation(
  { name: 'alerts/remove-heartbeat', need: 'administer' },
  {},
  async (call: Call<WithActions & WithHeartbeat>) => {
    await call.manager.actions.change(auditOf(call, {}), ({ heartbeat, ...rest }) => {
      if (heartbeat) return rest;
      throw new YakanError('alert-not-found', {
        en: 'No heartbeat is set.',
        ja: 'ハートビートは設定されていません。',
      });
    });
    await call.manager.heartbeat.beat();
  },
);

async function listedHeartbeat({
  db,
  rules,
  heartbeat: { last },
}: Manager & WithHeartbeat): Promise<ListedHeartbeat | null> {
  const { heartbeat } = await readConfiguration(db);
  if (!heartbeat) return null;
  return {
    target: targetOf(heartbeat.action),
    seconds: heartbeat.seconds,
    triedAt: last ? formatInstant(last.at, rules.zone) : null,
    fault: last?.fault ?? null,
  };
}
