import { addAlert, listAlerts, removeAlert, testAlerts } from '../actions/operations/alerts.ts';
import { getHeartbeat, removeHeartbeat, setHeartbeat } from '../actions/operations/heartbeat.ts';
import { readActionOutput } from '../actions/operations/output.ts';
import { rerunAction } from '../actions/operations/rerun.ts';
import { listActionResults } from '../actions/operations/results.ts';
import { listActions, loadActions } from '../actions/operations/rules.ts';
import {
  addAgentGroup,
  addExecutionAgent,
  changeAgentGroup,
  changeExecutionAgent,
  deleteAgentOrGroup,
} from '../agents/operations/edit.ts';
import { inviteHost, listHosts, revokeHost } from '../agents/operations/hosts.ts';
import { listAgentJobs } from '../agents/operations/jobs.ts';
import { listAgents } from '../agents/operations/list.ts';
import { invitePool, listPools, removePool, revokePool } from '../agents/operations/pools.ts';
import { changeCalendar } from '../calendars/change.ts';
import { closeHolidays } from '../calendars/close-holidays.ts';
import { listCalendars } from '../calendars/list.ts';
import { listRunningOut } from '../calendars/running-out.ts';
import { previewCalendar } from '../console/calendar-preview.ts';
import { showDay, showMonth } from '../console/calendar.ts';
import { waitForChanges } from '../console/changes.ts';
import { decodeFile } from '../console/decode-file.ts';
import { showJob } from '../console/job-detail.ts';
import { showMap } from '../console/jobnet-map.ts';
import { readActionText, readOutputText } from '../console/output-text.ts';
import { findPossible, previewOperation } from '../console/preview.ts';
import { showRunBoard } from '../console/run-board.ts';
import { listHistories, listHistory } from '../console/run-history.ts';
import { listResults } from '../console/run-results.ts';
import { showTimeline } from '../console/run-timeline.ts';
import { createLink, describeSession } from '../console/session.ts';
import { showTonight } from '../console/tonight.ts';
import { listChildren, showUnit } from '../console/unit-tree.ts';
import { applyUnits } from '../definitions/operations/apply.ts';
import { readCalendars } from '../definitions/operations/calendar.ts';
import { checkUnits } from '../definitions/operations/check.ts';
import { copyUnits } from '../definitions/operations/copy.ts';
import { defineUnits } from '../definitions/operations/define.ts';
import { deleteUnits } from '../definitions/operations/delete.ts';
import { describeUnits } from '../definitions/operations/describe.ts';
import { editUnits } from '../definitions/operations/edit.ts';
import { explain } from '../definitions/operations/explain.ts';
import { exportUnits } from '../definitions/operations/export.ts';
import { searchUnits } from '../definitions/operations/find.ts';
import { traceImpact } from '../definitions/operations/impact.ts';
import { listUnits } from '../definitions/operations/list.ts';
import { findMacros } from '../definitions/operations/macros.ts';
import { planUnits } from '../definitions/operations/plan.ts';
import { precheckUnits } from '../definitions/operations/precheck.ts';
import { unitRights } from '../definitions/operations/rights.ts';
import { unitText } from '../definitions/operations/text.ts';
import { searchEvents } from '../events/operations/search.ts';
import { sendEvents } from '../events/operations/send.ts';
import { reloadSnmp } from '../events/snmp/reload.ts';
import { listAudit } from '../history/operations/audit.ts';
import { listLedgerRuns } from '../history/operations/runs.ts';
import { listLogEntries } from '../history/operations/scheduler-log.ts';
import type { Operation } from '../operation/operation.ts';
import { byName, byPath, paged, pagedBy } from '../operation/paging.ts';
import { getQueuedJob, listQueuedJobs, operateQueuedJob, readQueuedJobOutput } from '../queues/jobs.ts';
import { addNamedQueue, changeNamedQueue, listQueues, removeNamedQueue, setGates } from '../queues/queues.ts';
import { submitJob } from '../queues/submit.ts';
import { enterRegistration } from '../registrations/enter.ts';
import { exportRegistrations } from '../registrations/export.ts';
import { leaveRegistration } from '../registrations/leave.ts';
import { bookRelease } from '../registrations/releases/book.ts';
import { cancelRelease } from '../registrations/releases/cancel.ts';
import { listReleases } from '../registrations/releases/list.ts';
import { listSchedule } from '../registrations/schedule.ts';
import { resumeJobnets, suspendJobnets } from '../registrations/suspend.ts';
import { changeStatus } from '../runs/operations/change-status.ts';
import { getRun } from '../runs/operations/get.ts';
import { readOutput } from '../runs/operations/output.ts';
import { rerunUnits } from '../runs/operations/rerun.ts';
import { showRuns } from '../runs/operations/show.ts';
import { interruptRuns, killUnits } from '../runs/operations/stop.ts';
import { waitForRun } from '../runs/operations/wait.ts';
import { watchRun } from '../runs/operations/watch.ts';
import { changePlan } from '../runs/plans/change.ts';
import { listPlanChanges } from '../runs/plans/list.ts';
import { snapshotForRehearsal } from '../runs/rehearsal/snapshot.ts';
import { rotateLog } from '../services/rotate-log.ts';
import { startScheduler } from '../services/start.ts';
import { listServices, schedulerStatus } from '../services/status.ts';
import { stopScheduler, waitForStop, withdrawStop } from '../services/stop.ts';
import { suppressExecution } from '../services/suppress.ts';
import { diagnose } from '../troubles/operations/diagnose.ts';
import { gatherOutput } from '../troubles/operations/gather-output.ts';
import { findLockedSecrets } from '../troubles/operations/locked-secrets.ts';
import { managerStatus } from '../troubles/operations/status.ts';
import { listTroubles } from '../troubles/operations/troubles.ts';
import { createToken, revokeToken, showTokens, signIn } from '../users/tokens.ts';
import {
  addUser,
  describeCaller,
  grantLevels,
  removeUser,
  revokeLevels,
  setPassword,
  showUsers,
} from '../users/users.ts';

/**
 * Each is served as `POST /api/v1/<name>`, to those who have what access/needs.ts says that it needs.
 * Names and members are only ever added. Every list is `paged`.
 */
export const OPERATIONS = {
  'manager/status': managerStatus,
  'manager/diagnose': diagnose,
  'manager/gather-output': gatherOutput,
  'troubles/list': paged(listTroubles, { troubles: ({ id }) => id }),
  'manager/locked-secrets': findLockedSecrets,

  'users/me': describeCaller,
  'users/list': paged(showUsers, { users: byName }),
  'users/add': addUser,
  'users/remove': removeUser,
  'users/grant': grantLevels,
  'users/revoke': revokeLevels,
  'users/set-password': setPassword,
  'tokens/sign-in': signIn,
  'tokens/create': createToken,
  'tokens/list': paged(showTokens, { tokens: ({ id }) => id }),
  'tokens/revoke': revokeToken,

  'agents/list': paged(listAgents, { agents: byName, groups: byName }),
  'agents/jobs': paged(listAgentJobs, { jobs: ({ attemptId }) => attemptId }),
  'agents/add': addExecutionAgent,
  'agents/change': changeExecutionAgent,
  'agents/add-group': addAgentGroup,
  'agents/change-group': changeAgentGroup,
  'agents/delete': deleteAgentOrGroup,
  'hosts/list': paged(listHosts, { hosts: byName }),
  'hosts/invite': inviteHost,
  'hosts/revoke': revokeHost,
  'pools/list': paged(listPools, { pools: byName }),
  'pools/invite': invitePool,
  'pools/revoke': revokePool,
  'pools/delete': removePool,

  'queues/list': paged(listQueues, { queues: byName }),
  'queues/add': addNamedQueue,
  'queues/change': changeNamedQueue,
  'queues/remove': removeNamedQueue,
  'queues/set-gates': setGates,
  'queued-jobs/submit': submitJob,
  'queued-jobs/list': paged(listQueuedJobs, { jobs: ({ number }) => number }),
  'queued-jobs/get': getQueuedJob,
  'queued-jobs/output': readQueuedJobOutput,
  'queued-jobs/operate': operateQueuedJob,

  'units/list': paged(listUnits, { units: byPath }),
  'units/rights': unitRights,
  'units/check': checkUnits,
  'units/define': defineUnits,
  'units/export': paged(exportUnits, { units: byPath }),
  'units/describe': paged(describeUnits, { units: byPath }),
  'units/macros': paged(findMacros, { units: byPath }),
  'units/calendar': paged(readCalendars, { groups: byPath }),
  'units/edit': editUnits,
  'units/copy': copyUnits,
  'units/delete': deleteUnits,
  'units/explain': explain,
  'units/text': unitText,
  'units/plan': planUnits,
  'units/apply': applyUnits,
  'units/find': paged(searchUnits, { units: byPath }),
  'units/impact': traceImpact,
  'units/precheck': precheckUnits,

  'rehearsal/snapshot': snapshotForRehearsal,

  'calendars/list': paged(listCalendars, { calendars: ({ group }) => group }),
  'calendars/change': changeCalendar,
  'calendars/close-holidays': closeHolidays,
  'calendars/running-out': paged(listRunningOut, { calendars: ({ service, group }) => [service, group] }),

  'registrations/enter': enterRegistration,
  'registrations/leave': leaveRegistration,
  'registrations/schedule': paged(listSchedule, { runs: ({ start }) => start }),
  'registrations/export': paged(exportRegistrations, { registrations: ({ unit }) => unit }),

  'runs/get': getRun,
  'runs/output': readOutput,
  'runs/show': paged(showRuns, {
    generations: ({ root, execId, units: [top] }) => [root, top?.path, execId ?? top?.scheduledAt],
  }),
  'runs/wait': waitForRun,
  'runs/rerun': rerunUnits,
  'runs/kill': killUnits,
  'runs/interrupt': interruptRuns,
  'runs/change-status': changeStatus,

  'plans/change': changePlan,
  'plans/list': paged(listPlanChanges, { changes: ({ at, path }) => [at, path] }),

  'registrations/suspend': suspendJobnets,
  'registrations/resume': resumeJobnets,

  'actions/load': loadActions,
  'actions/list': paged(listActions, { rules: ({ source, name }) => [source, name] }),
  'actions/results': pagedBy(listActionResults, 'before', ({ earlier }) => earlier),
  'actions/output': readActionOutput,
  'actions/rerun': rerunAction,
  'alerts/add': addAlert,
  'alerts/list': paged(listAlerts, { alerts: byName }),
  'alerts/remove': removeAlert,
  'alerts/test': testAlerts,
  'alerts/heartbeat': getHeartbeat,
  'alerts/set-heartbeat': setHeartbeat,
  'alerts/remove-heartbeat': removeHeartbeat,

  'releases/book': bookRelease,
  'releases/cancel': cancelRelease,
  'releases/list': paged(listReleases, { releases: ({ path, id }) => [path, id] }),

  'services/list': paged(listServices, { services: byName }),
  'services/status': schedulerStatus,
  'services/start': startScheduler,
  'services/stop': stopScheduler,
  'services/withdraw-stop': withdrawStop,
  'services/wait': waitForStop,
  'services/suppress': suppressExecution,
  'services/rotate-log': rotateLog,

  'events/send': sendEvents,
  'events/search': pagedBy(searchEvents, 'cursor', ({ next }) => next),

  'console/session': describeSession,
  'console/link': createLink,
  'console/changes': waitForChanges,
  'console/month': showMonth,
  'console/day': paged(showDay, { jobnets: ({ path, run }) => [path, run?.at] }),
  'console/calendar-preview': previewCalendar,
  'console/unit': showUnit,
  'console/children': paged(listChildren, { units: byPath }),
  'console/decode': decodeFile,
  'console/tonight': showTonight,
  'console/run': showRunBoard,
  'console/map': showMap,
  'console/results': paged(listResults, { units: byPath }),
  'console/timeline': showTimeline,
  'console/history': pagedBy(listHistory, 'before', ({ earlier }) => earlier),
  'console/histories': listHistories,
  'console/job': showJob,
  'console/action-output': readActionText,
  'console/output': readOutputText,
  'console/preview': previewOperation,
  'console/possible': findPossible,

  'snmp/reload': reloadSnmp,

  'history/audit': pagedBy(listAudit, 'before', ({ earlier }) => earlier),
  'history/runs': pagedBy(listLedgerRuns, 'after', ({ later }) => later),
  'history/scheduler-log': pagedBy(listLogEntries, 'after', ({ later }) => later),
  'runs/watch': watchRun,
};

/** The request and the response of each operation, for typed clients. */
export type Api = {
  [Name in keyof typeof OPERATIONS]: (typeof OPERATIONS)[Name] extends Operation<
    infer Request,
    infer Response
  >
    ? { request: Request; response: Response }
    : never;
};
