import { hostname } from 'node:os';
import type { ServiceRules } from '@yakan/scheduler';
import { sliceOf } from '@yakan/system/settings/setting.ts';
import { ENGINE_SETTINGS } from './parts/engine.ts';
import type { Settings } from './settings.ts';
import { hostZone } from './time-zone.ts';

/** What the engine goes by on this host, in production and in a rehearsal alike. */
export function engineRules(settings: Settings): ServiceRules {
  return { ...sliceOf(ENGINE_SETTINGS, settings), zone: settings.zone ?? hostZone(), hostName: hostname() };
}
