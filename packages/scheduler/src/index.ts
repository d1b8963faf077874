export { type BusinessCalendar, calendarOf } from './calendar/business-calendar.ts';
export { wallClock } from './calendar/business-day.ts';
export { type CalendarRunningOut, calendarsRunningOut } from './calendar/calendar-horizon.ts';
export { type Occurrence, occurrencesBetween } from './schedule/occurrences.ts';
export { ancestors, flowGraph, type FlowNode, subtree } from './state/flow-graph.ts';
export { addedSinceFailure, owedUnits } from './engine/flow/owed.ts';
export { type Candidate, candidatesFor, pairedRun } from './engine/flow/paired-run.ts';
export { endedWell } from './engine/flow/predecessors.ts';
export { orderControlOf } from './engine/flow/root-gates.ts';
export { waitConditionOf, waitTargets, waitConditionGate } from './engine/flow/wait-conditions.ts';
export type { Input } from './engine/input.ts';
export { priorityOf } from './engine/jobs/start-job.ts';
export type { RerunMode } from './engine/operations/rerun-scope.ts';
export { type Consequence, consequencesOf, tryOut } from './preview/try-out.ts';
export { describeChanges } from './engine/registration/describe-changes.ts';
export { type LeaveScope, requireRegistration } from './engine/registration/leave.ts';
export { type ListedRun, type ListedTime, listingOf } from './engine/registration/listed-runs.ts';
export { type Claim, followsEdits, occurrenceOfRun } from './engine/registration/occurrence-claims.ts';
export { periodSchedule } from './engine/registration/period-schedule.ts';
export { settledOccurrences } from './engine/registration/record-occurrences.ts';
export { byScheduledStart } from './engine/registration/register.ts';
export type { RegistrationTiming } from './engine/registration/registration-request.ts';
export { requireZone, shownInZone } from './engine/registration/registration-zone.ts';
export {
  businessDayAt,
  orFault,
  startOfBusinessDay,
  timetableOf,
  usableCalendar,
  zoneOf,
} from './engine/registration/timetable.ts';
export { retryOf } from './engine/jobs/reports.ts';
export { comingOccurrences, simulatedRuns } from './engine/registration/simulated-runs.ts';
export { restoredControl } from './engine/service/restore.ts';
export type { KnownOccurrence, OccurrenceRecord, SettledOccurrence } from './state/occurrence-record.ts';
export { applyChanges, type Changes } from './state/changes.ts';
export * from './state/effects.ts';
export * from './state/loading.ts';
export type { Writes } from './state/overlay.ts';
export * from './state/queued-job.ts';
export * from './state/registration.ts';
export * from './state/run.ts';
export * from './state/service-state.ts';
export { ServiceView } from './state/service-view.ts';
export { nextTimer, step, type StepResult } from './engine/step.ts';
export { type OutsideWaits, outsideWaits } from './summary/outside-waits.ts';
export { HOLD_MINUTES, overdueHolds } from './summary/overdue-holds.ts';
export { stuckRuns } from './summary/stuck-runs.ts';
export * from './summary/summarize-run.ts';
export {
  explainDefinition,
  explainUnit,
  explainUnitInSlices,
  type LogExcerpt,
  type Question,
  questionAbout,
} from './explanation/explain-unit.ts';
export type { Explanation } from './explanation/explanation.ts';
export { type JobScript, requireScriptable } from './rehearsal/job-script.ts';
export type { RehearsedRun } from './rehearsal/recorder.ts';
export { type Rehearsal, rehearseDefinitions, rehearseServices } from './rehearsal/rehearse.ts';
export { restoreSnapshot, takeSnapshot } from './rehearsal/snapshot.ts';
export type { Launch } from './rehearsal/stand-in-agent.ts';
export {
  type MirroredUnit,
  mirroredAttempts,
  type RemoteEnd,
  type RemoteNews,
} from './engine/remote/remote-news.ts';
export type { Tie } from './impact/dependencies.ts';
export { type Impact, impactOf, type ReachedUnit } from './impact/impact.ts';
export { type Edit, type EditPreview, previewEdits, previewEditsInSlices } from './preview/preview-edits.ts';
export { type RegistrationPreview, startedAtOnce } from './preview/preview-registrations.ts';
export { comparedPeriod, type DateChange, dateChanges } from './preview/date-changes.ts';
export { whyNoQueue } from './engine/queues/enqueue.ts';
export { type Examination, examineUnits } from './precheck/examine-units.ts';
export type { Obstacle } from './precheck/obstacle.ts';
export { type DateCaveat, type RunDates, runDates } from './precheck/run-dates.ts';
export { type Statistics, forecast, type Timeline, rerunTimeline, averageMs } from './forecast/estimates.ts';
export {
  type CriticalPath,
  criticalPath,
  releaseOf,
  type Step,
  type Steps,
} from './forecast/critical-path.ts';
export { type Progress, progressOf } from './forecast/progress.ts';
export { inShort, type Cause } from './summary/cause.ts';
