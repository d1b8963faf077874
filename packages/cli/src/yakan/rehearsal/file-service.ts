import { type Day, type JobGroup, rootGroup, type TextEncoding, type UnitPath } from '@yakan/core-model';
import {
  createState,
  explainDefinition,
  type Explanation,
  questionAbout,
  type ServiceRules,
  ServiceView,
} from '@yakan/scheduler';
import { resolveHome } from '@yakan/service/home/home.ts';
import { engineRules } from '@yakan/service/settings/engine-rules.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { systemClock } from '@yakan/system/time/system-clock.ts';
import { loadDefinitionFiles } from '../../files/definition-files.ts';

/** How definition files are read where no service says. */
export interface FileOptions {
  readonly tz?: string;
  readonly hours?: 24 | 48;
  readonly encoding?: TextEncoding;
}

export interface FileService {
  readonly service: string;
  readonly definitions: JobGroup;
  readonly rules: ServiceRules;
  readonly maxJobs: number;
}

/** The service that would hold these files here. */
export async function serviceOfFiles(files: readonly string[], options: FileOptions): Promise<FileService> {
  const settings = settingsForFiles(options);
  return {
    ...settings,
    definitions: rootGroup(await loadDefinitionFiles(files, { encoding: options.encoding })),
  };
}

/** The settings are read as `yakan start` reads them. */
export function settingsForFiles({ tz, hours }: FileOptions): Omit<FileService, 'definitions'> {
  // With --tz, a TZ that Yakan cannot read is no obstacle.
  const settings = readSettings(resolveHome(process.env), { ...process.env, TZ: tz ?? process.env.TZ });
  const [service = ''] = settings.services;
  const rules = engineRules({ ...settings, scheduleHours: hours ?? settings.scheduleHours });
  return { service, rules, maxJobs: settings.maxJobs };
}

export async function explainFiles(
  files: readonly string[],
  path: UnitPath,
  day: Day | undefined,
  options: FileOptions,
): Promise<Explanation> {
  const { service, rules, definitions } = await serviceOfFiles(files, options);
  const view = new ServiceView(createState(service, rules, { definitions }), systemClock.now());
  return explainDefinition(view, questionAbout(view, path, day));
}
