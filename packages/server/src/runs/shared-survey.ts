import { setTimeout as sleep } from 'node:timers/promises';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { groupRuns, type RunGroups } from './tonight-groups.ts';

/** Resting makes surveys take a tenth of the engine's time at most, however many pages ask. */
const REST_FACTOR = 9;
const LONGEST_REST_MS = 3000;

interface Surveys {
  /** A survey that has not yet begun, and so is fresh for all who join it. */
  coming?: Promise<RunGroups>;
  restUntil: number;
}

const ofServices = new WeakMap<SchedulerService, Surveys>();

/** All the service's runs by group, whoever may view them. It visits every jobnet, so callers share one look. */
export function surveyRuns(service: SchedulerService): Promise<RunGroups> {
  const surveys = ofServices.get(service) ?? { restUntil: 0 };
  ofServices.set(service, surveys);
  surveys.coming ??= sleep(Math.max(0, surveys.restUntil - performance.now())).then(() => {
    surveys.coming = undefined;
    return service.read((view) => {
      const began = performance.now();
      const groups = groupRuns(view);
      const ended = performance.now();
      surveys.restUntil = ended + Math.min(LONGEST_REST_MS, (ended - began) * REST_FACTOR);
      return groups;
    });
  });
  return surveys.coming;
}
