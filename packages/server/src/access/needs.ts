import { EVERY_GROUP } from '@yakan/core-model';
import type { OPERATIONS } from '../http/operations.ts';
import { NO_GROUP, type Right, type Rights } from './rights.ts';

/**
 * What a caller must have before the operation is called. `view`, `edit` and `operate` are asked of some
 * resource group here, and then of the very units: see `sight.ts` for reading and `check-input.ts` for changes.
 */
export type Need = 'public' | 'signed-in' | 'view-all' | Right;

/** An operation that is missing here does not compile. access.test.ts lists them once more, by hand. */
export const NEEDS: Readonly<Record<keyof typeof OPERATIONS, Need>> = {
  'manager/status': 'signed-in',
  'manager/diagnose': 'administer',
  'manager/gather-output': 'administer',
  'troubles/list': 'view',
  'manager/locked-secrets': 'administer',

  'users/me': 'signed-in',
  'users/list': 'administer',
  'users/add': 'administer',
  'users/remove': 'administer',
  'users/grant': 'administer',
  'users/revoke': 'administer',
  'users/set-password': 'signed-in',
  'tokens/sign-in': 'public',
  'tokens/create': 'signed-in',
  'tokens/list': 'signed-in',
  'tokens/revoke': 'signed-in',

  'agents/list': 'jpq-use',
  'agents/jobs': 'jpq-use',
  'agents/add': 'jpq-administer',
  'agents/change': 'jpq-administer',
  'agents/add-group': 'jpq-administer',
  'agents/change-group': 'jpq-administer',
  'agents/delete': 'jpq-administer',
  'hosts/list': 'jpq-use',
  // A host is given the credentials of the jobs that it runs.
  'hosts/invite': 'administer',
  'hosts/revoke': 'administer',
  'pools/list': 'jpq-use',
  'pools/invite': 'administer',
  'pools/revoke': 'administer',
  'pools/delete': 'administer',

  'queues/list': 'jpq-use',
  'queues/add': 'jpq-administer',
  'queues/change': 'jpq-administer',
  'queues/remove': 'jpq-administer',
  'queues/set-gates': 'jpq-operate',
  // Other users' jobs are found only with `jpq-operate`.
  'queued-jobs/submit': 'jpq-use',
  'queued-jobs/list': 'jpq-use',
  'queued-jobs/get': 'jpq-use',
  'queued-jobs/output': 'jpq-use',
  'queued-jobs/operate': 'jpq-use',

  'units/list': 'view',
  'units/rights': 'view',
  'units/check': 'view',
  'units/define': 'edit',
  'units/export': 'view',
  'units/describe': 'view',
  'units/macros': 'view',
  'units/calendar': 'view',
  'units/edit': 'edit',
  'units/copy': 'edit',
  'units/delete': 'edit',
  'units/explain': 'view',
  'units/text': 'view',
  'units/plan': 'view',
  'units/apply': 'edit',
  'units/find': 'view',
  'units/impact': 'view',
  // It looks at the files of any agent, as any user.
  'units/precheck': 'administer',

  'rehearsal/snapshot': 'view-all',

  'calendars/list': 'view',
  'calendars/change': 'edit',
  'calendars/close-holidays': 'edit',
  'calendars/running-out': 'view',

  'registrations/enter': 'operate',
  'registrations/leave': 'operate',
  'registrations/schedule': 'view',
  'registrations/export': 'view',
  'registrations/suspend': 'operate',
  'registrations/resume': 'operate',

  'runs/get': 'view',
  'runs/output': 'view',
  'runs/show': 'view',
  'runs/wait': 'view',
  'runs/watch': 'view',
  'runs/rerun': 'operate',
  'runs/kill': 'operate',
  'runs/interrupt': 'operate',
  'runs/change-status': 'operate',

  'plans/change': 'operate',
  'plans/list': 'view',

  // Actions run commands on any agent, and pass on the events of every resource group.
  'actions/load': 'administer',
  'actions/list': 'administer',
  'alerts/add': 'administer',
  'alerts/list': 'administer',
  'alerts/remove': 'administer',
  'alerts/test': 'administer',
  'alerts/heartbeat': 'administer',
  'alerts/set-heartbeat': 'administer',
  'alerts/remove-heartbeat': 'administer',
  // These go by the action's event.
  'actions/results': 'view',
  'actions/output': 'view',
  'actions/rerun': 'operate',

  'releases/book': 'edit',
  'releases/cancel': 'edit',
  'releases/list': 'view',

  'services/list': 'view',
  'services/status': 'view',
  'services/start': 'administer',
  'services/stop': 'administer',
  'services/withdraw-stop': 'administer',
  'services/wait': 'view',
  'services/suppress': 'administer',
  'services/rotate-log': 'administer',

  'events/send': 'operate',
  'events/search': 'view',

  'console/session': 'signed-in',
  'console/link': 'signed-in',
  'console/changes': 'view',
  'console/month': 'view',
  'console/day': 'view',
  'console/calendar-preview': 'edit',
  'console/unit': 'view',
  'console/children': 'view',
  'console/decode': 'edit',
  'console/tonight': 'view',
  'console/run': 'view',
  'console/map': 'view',
  'console/results': 'view',
  'console/timeline': 'view',
  'console/history': 'view',
  'console/histories': 'view',
  'console/job': 'view',
  'console/action-output': 'view',
  'console/output': 'view',
  // These two ask again for what the operation that they try needs.
  'console/preview': 'operate',
  'console/possible': 'view',

  'snmp/reload': 'administer',

  'history/audit': 'view',
  'history/runs': 'view',
  'history/scheduler-log': 'view',
};

export function requireNeed(rights: Rights, need: Need, operation: string): void {
  const right = rightFor(need);
  if (right) rights.require(...right, operation);
}

export function hasNeed(rights: Rights, need: Need): boolean {
  const right = rightFor(need);
  return !right || rights.holds(...right);
}

function rightFor(need: Need): [right: Right, on: string] | undefined {
  if (need === 'public' || need === 'signed-in') return undefined;
  if (need === 'view-all') return ['view', EVERY_GROUP];
  return [need, need === 'administer' ? EVERY_GROUP : NO_GROUP];
}
