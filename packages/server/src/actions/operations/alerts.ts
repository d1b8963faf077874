import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SCHEDULER_EVENTS, type Message, YakanError } from '@yakan/core-model';
import { type Action, actionSchema, ALERT_BODY, ALERT_MAIL, issueText } from '@yakan/events';
import { z } from 'zod';
import { auditOf } from '../../agents/operations/request-parts.ts';
import { fault } from '../../operation/errors.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { byName } from '../../operation/paging.ts';
import { plainText } from '../../operation/request-parts.ts';
import type { WithSecrets } from '../../secrets/secrets.ts';
import type { WithActions } from '../actions.ts';
import { newAlert, type OwnedRule } from '../alert-rules.ts';
import { owned } from '../configure.ts';
import { deliver } from '../deliver.ts';
import { encryptAction } from '../encrypted-webhooks.ts';
import { targetOf, valuesFor } from '../plan-actions.ts';
import { type ActionDependencies, readConfiguration } from '../records.ts';
import { findLimits, listedLimits } from './alert-limits.ts';
import { ownerOf } from './rules.ts';

export interface ListedAlert {
  readonly name: string;
  readonly type: Action['kind'];
  /** The addresses, or the origin of the URL. */
  readonly target: string;
}

export interface AlertTest extends ListedAlert {
  readonly arrived: boolean;
  readonly reason: Message | null;
}

const NEEDED_EVENTS = ['abnormal', 'delay', 'skip'] as const;

const alertName = z
  .string()
  .regex(
    /^[\p{L}\p{N}_.-]{1,50}$/u,
    fault(
      'a name has 1 to 50 letters, digits and _ . -',
      '名前は 1〜50 文字の文字・数字と _ . - で指定してください',
    ),
  );

const destination = z.union([
  z.strictObject({ webhook: z.string(), headers: z.record(z.string(), z.string()).default({}) }),
  z.strictObject({ mail: z.string().array().min(1) }),
]);

const names = z.array(plainText(4096)).max(1000).default([]);

/** Adds an alert. `unissued` names the classes of events that an alert needs and this manager is set not to issue. */
export const addAlert = managerOperation(
  { name: 'alerts/add', need: 'administer' },
  {
    to: destination,
    name: alertName.optional(),
    language: z.enum(['en', 'ja']).default('en'),
    /** Only these units, with all that is in them. */
    units: names,
    exceptUnits: names,
    occasions: names,
    exceptOccasions: names,
  },
  async (call: Call<WithActions & WithSecrets>, { to, name: wanted, language, ...asked }) => {
    const limits = await findLimits(call, asked);
    const { actions, rules, secrets } = call.manager;
    const action = encryptAction(secrets, actionFor(to));
    const audit = auditOf(call, { name: wanted, type: action.kind, target: targetOf(action), ...asked });
    let name = '';
    await actions.change(audit, (before) => {
      name = wanted ?? freeName(before.alerts, action.kind);
      const twin = before.alerts.find(
        (each) =>
          each.name === name ||
          (JSON.stringify(actionOf(each)) === JSON.stringify(action) &&
            isDeepStrictEqual(each.limits, limits)),
      );
      if (twin) throw alreadyThere(twin.name);
      return {
        ...before,
        alerts: [
          ...before.alerts,
          { ...owned(newAlert(name, action, language), `alert/${name}`, ownerOf(call)), limits },
        ],
      };
    });
    const issued = rules.issuedEvents ?? DEFAULT_SCHEDULER_EVENTS;
    return {
      ...listedAlert(name, action),
      ...listedLimits(limits),
      unissued: NEEDED_EVENTS.filter((each) => !issued.includes(each)),
    };
  },
);

/** The alerts. */
export const listAlerts = managerOperation(
  { name: 'alerts/list', need: 'administer' },
  {},
  async ({ manager }) => {
    const { alerts } = await readConfiguration(manager.db);
    return {
      alerts: alerts.map((alert) => ({
        ...listedAlert(alert.name, actionOf(alert)),
        ...listedLimits(alert.limits),
      })),
    };
  },
).paged({ alerts: byName });

/** Removes an alert. */
export const removeAlert = managerOperation(
  { name: 'alerts/remove', need: 'administer' },
  { name: alertName },
  async (call: Call<WithActions>, request) => {
    await call.manager.actions.change(auditOf(call, request), (before) => {
      const gone = findAlert(before.alerts, request.name);
      return { ...before, alerts: before.alerts.filter((each) => each !== gone) };
    });
  },
);

/** Sends one message to the alert, or to each, and does not try again. */
export const testAlerts = managerOperation(
  { name: 'alerts/test', need: 'administer' },
  { name: alertName.optional() },
  async (call: Call<ActionDependencies>, { name }) => {
    const { alerts } = await readConfiguration(call.manager.db);
    const chosen = name === undefined ? alerts : [findAlert(alerts, name)];
    return { tests: await Promise.all(chosen.map((alert) => sendTest(call, alert))) };
  },
);

async function sendTest({ manager, signal }: Call<ActionDependencies>, alert: OwnedRule): Promise<AlertTest> {
  const { hostName: host } = manager.rules;
  const message = {
    en: `[Yakan] Test of the alert "${alert.name}": failures, delays and troubles will be told here.`,
    ja: `[Yakan] アラート "${alert.name}" のテストです。異常終了・遅延・対応が必要な問題をここに通知します。`,
  }[alert.language ?? 'en'];
  const now = manager.clock.now();
  const event = {
    id: 0,
    serial: 0,
    issuedAt: now,
    arrivedAt: now,
    source: { host },
    message,
    attributes: { YAKAN_OCCASION: 'test' },
  };
  const action = actionOf(alert);
  const values = valuesFor(manager, alert, { event, parts: [], stderr: '' });
  const { status, reason = null } = await deliver(manager, action, values, randomUUID(), signal).catch(
    (error: unknown) => {
      if (error instanceof YakanError) return { status: 'fail', reason: error.text };
      throw error;
    },
  );
  return { ...listedAlert(alert.name, action), arrived: status === 'ended', reason };
}

function actionFor(to: z.output<typeof destination>): Action {
  return checkedAction(
    'mail' in to
      ? { type: 'mail', params: { to: to.mail, ...ALERT_MAIL } }
      : { type: 'restapi', params: { url: to.webhook, headers: to.headers, body: ALERT_BODY } },
  );
}

/** An alert is the response action that a file would hold, and is checked as one. */
export function checkedAction(written: object): Action {
  const { data, error } = actionSchema.safeParse(written);
  if (data) return data;
  const lines = (language: keyof Message): string =>
    error.issues.map((issue) => `${String(issue.path[1])}: ${issueText(issue)[language]}`).join('\n');
  throw new YakanError('bad-argument', { en: lines('en'), ja: lines('ja') });
}

function actionOf({ name, clauses: [clause] }: OwnedRule): Exclude<Action, { kind: 'command' }> {
  if (clause?.action && clause.action.kind !== 'command') return clause.action;
  throw new Error(`the alert ${name} is neither a mail nor a webhook`);
}

function listedAlert(name: string, action: Action): ListedAlert {
  return { name, type: action.kind, target: targetOf(action) };
}

function freeName(alerts: readonly OwnedRule[], kind: string): string {
  let number = 1;
  while (alerts.some(({ name }) => name === `${kind}-${number}`)) number++;
  return `${kind}-${number}`;
}

function findAlert(alerts: readonly OwnedRule[], name: string): OwnedRule {
  const found = alerts.find((each) => each.name === name);
  if (found) return found;
  throw new YakanError(
    'alert-not-found',
    { en: `There is no alert "${name}".`, ja: `アラート "${name}" はありません。` },
    { en: '`yakan alert list` shows them.', ja: '`yakan alert list` で一覧を表示できます。' },
  );
}

function alreadyThere(name: string): YakanError {
  return new YakanError(
    'alert-exists',
    {
      en: `The alert "${name}" already has this name, or this destination and these limits.`,
      ja: `同じ名前、または同じ宛先と同じ条件のアラート "${name}" がすでにあります。`,
    },
    {
      en: `To replace it, first run \`yakan alert remove ${name}\`.`,
      ja: `置き換えるには、先に \`yakan alert remove ${name}\` を実行してください。`,
    },
  );
}
