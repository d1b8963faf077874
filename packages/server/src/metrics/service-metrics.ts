import { type Clock, type Instant, SECOND_MS, statusClass } from '@yakan/core-model';
import {
  type Effect,
  nextTimer,
  type Occasion,
  type ServiceControl,
  type ServiceState,
} from '@yakan/scheduler';
import { Counter, Histogram, type Registry } from 'prom-client';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { addGauge, LATENCY_BUCKETS, type Sample } from './gauge.ts';
import { type Counts, StatusCounts } from './status-counts.ts';

/** What the last commit of a scheduler service left. A scrape reads this, and never waits for the engine. */
interface Observed {
  readonly service: SchedulerService;
  readonly counts: StatusCounts;
  control?: ServiceControl;
  nextTimerAt?: Instant;
  commitBeganAt: number;
}

const RESULTS = ['normal', 'warning', 'abnormal'];

const JOB_RESULTS: Partial<Record<Occasion, string>> = {
  'job-normal': 'normal',
  'job-warning': 'warning',
  'job-abnormal': 'abnormal',
};

const DELAYS: Partial<Record<Occasion, string>> = {
  'jobnet-start-delayed': 'start',
  'jobnet-end-delayed': 'end',
  'job-end-delayed': 'end',
};

/** To be called before the services are opened, and after all other hooks have been added. */
export function addServiceMetrics(
  registry: Registry,
  services: readonly SchedulerService[],
  clock: Clock,
): void {
  const registers = [registry];
  const histogram = (name: string, help: string): Histogram =>
    new Histogram({ name, help, labelNames: ['service'], buckets: LATENCY_BUCKETS, registers });
  const counter = (name: string, help: string, label: string, values: readonly string[]): Counter => {
    const made = new Counter({ name, help, labelNames: ['service', label], registers });
    // Without a 0 before it, `increase` would miss the first failure.
    for (const { name: service } of services)
      for (const value of values) made.inc({ service, [label]: value }, 0);
    return made;
  };
  const commits = histogram('yakan_commit_duration_seconds', 'How long the commit of a turn took.');
  const timers = histogram('yakan_timer_lag_seconds', 'How long after its time a timer fired.');
  const dispatches = histogram(
    'yakan_dispatch_latency_seconds',
    'From the submission of a job to the commit of its start, with any wait for a slot.',
  );
  const runsEnded = counter('yakan_runs_ended_total', 'Ends of root jobnet runs.', 'result', RESULTS);
  const jobsEnded = counter('yakan_jobs_ended_total', 'Ends of jobs.', 'result', RESULTS);
  const delays = counter('yakan_delays_total', 'Deadlines that were missed.', 'kind', ['start', 'end']);

  const count = (state: ServiceState, effect: Effect): void => {
    const service = state.name;
    if (effect.kind === 'run-ended') runsEnded.inc({ service, result: statusClass(effect.run.root.status) });
    if (effect.kind !== 'log') return;
    const { occasion, execId = '', path = '' } = effect.entry;
    const [result, kind] = [JOB_RESULTS[occasion], DELAYS[occasion]];
    if (result) jobsEnded.inc({ service, result });
    if (kind) delays.inc({ service, kind });
    const attempt = occasion === 'job-started' && state.units.get(execId)?.get(path)?.attempts?.at(-1);
    if (attempt) dispatches.observe({ service }, Math.max(0, clock.now() - attempt.submittedAt) / SECOND_MS);
  };

  const observed = services.map((service) => {
    const seen: Observed = { service, counts: new StatusCounts(), commitBeganAt: 0 };
    const labels = { service: service.name };
    service.addHook({
      loaded: () => undefined,
      beforeCommit: () => Promise.resolve(void (seen.commitBeganAt = performance.now())),
    });
    service.onCommit((state, batch) => {
      if (batch) commits.observe(labels, (performance.now() - seen.commitBeganAt) / SECOND_MS);
      for (const lagMs of batch?.timerLagsMs ?? []) timers.observe(labels, lagMs / SECOND_MS);
      for (const effect of batch?.effects ?? []) count(state, effect);
      seen.counts.follow(state, batch);
      seen.control = state.control;
      seen.nextTimerAt = nextTimer(state)?.dueAt;
    });
    return seen;
  });
  addGauges(registry, observed, clock);
}

function addGauges(registry: Registry, observed: readonly Observed[], clock: Clock): void {
  const byService = (name: string, help: string, value: (seen: Observed) => number | boolean): void =>
    addGauge(registry, name, help, ['service'], () =>
      observed.map((seen) => [{ service: seen.service.name }, value(seen)]),
    );
  const byStatus = (name: string, help: string, countsOf: (counts: StatusCounts) => Counts): void =>
    addGauge(registry, name, help, ['service', 'status'], () =>
      observed.flatMap(({ service, counts }) =>
        [...countsOf(counts)].map(([status, count]): Sample => [{ service: service.name, status }, count]),
      ),
    );
  byStatus('yakan_runs', 'Kept generations of root jobnets.', ({ runs }) => runs);
  byStatus('yakan_jobs', 'Jobs that have been reached, in runs that have not ended.', ({ jobs }) => jobs);
  byService(
    'yakan_service_owned',
    'Whether this manager owns the service.',
    ({ service }) => service.isOwned,
  );
  byService(
    'yakan_service_running',
    'Whether the service is neither stopped nor suppressed.',
    ({ control }) => control?.running === true && !control.suppressed,
  );
  byService(
    'yakan_timer_overdue_seconds',
    'How long the earliest timer has been due without firing.',
    ({ nextTimerAt = Infinity }) => Math.max(0, clock.now() - nextTimerAt) / SECOND_MS,
  );
}
