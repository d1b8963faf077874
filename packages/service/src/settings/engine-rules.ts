import { hostname } from 'node:os';
import type { ServiceRules } from '@yakan/scheduler';
import type { Settings } from './settings.ts';
import { hostZone } from './time-zone.ts';

/** What the engine goes by on this host, in production and in a rehearsal alike. */
export function engineRules(settings: Settings): ServiceRules {
  const { scheduleHours, timeoutDays, defaultPriority, services, issuedEvents, patternDialect } = settings;
  const zone = settings.zone ?? hostZone();
  return {
    zone,
    scheduleHours,
    timeoutDays,
    defaultPriority,
    services,
    issuedEvents,
    patternDialect,
    hostName: hostname(),
  };
}
