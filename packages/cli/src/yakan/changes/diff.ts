import { rootGroup, YakanError } from '@yakan/core-model';
import { compareTrees } from '@yakan/definition-parser';
import { createClient } from '@yakan/service/client/client.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import type { FileOptions } from '../rehearsal/file-service.ts';
import { readMappedTexts, unitsOf } from './mapped-texts.ts';
import { type Comparison, comparisonLines, serviceLines } from './plan-lines.ts';
import { type PlanOptions, planWithService } from './service-plan.ts';

export interface DiffOptions extends PlanOptions, FileOptions {
  readonly live?: true;
}

/** Exits as diff(1) does: 0 for the same, 1 for a difference, 2 for trouble. */
export async function diff(names: readonly string[], options: DiffOptions): Promise<void> {
  const { live, service, parent, prune, pruneAll, tz, hours, json } = options;
  const [old, current, ...more] = names;
  const isWhole = options.dates !== undefined;
  const isLive = current === undefined || (live ?? service) !== undefined;
  if (isLive ? (tz ?? hours) !== undefined : more.length > 0 || (parent ?? prune ?? pruneAll) !== undefined)
    throw mixedForms();

  if (isLive) {
    const { plan, request } = await planWithService(createClient(), names, options);
    if (json) printJson({ version: request.version, ...plan });
    else printLines([...comparisonLines(plan, isWhole), ...serviceLines(plan)]);
    if (plan.differences.length > 0) process.exitCode = 1;
    return;
  }
  const comparison = await compareFiles(old ?? '', current, options);
  if (json) printJson(comparison);
  else printLines(comparisonLines(comparison, isWhole));
  if (comparison.differences.length > 0) process.exitCode = 1;
}

/** A mapping rewrites the new side, as it does against the service. */
async function compareFiles(old: string, current: string, options: DiffOptions): Promise<Comparison> {
  const { compareDates } = await import('../rehearsal/file-answers.ts');
  const before = rootGroup(unitsOf(await readMappedTexts([old], { encoding: options.encoding })));
  const after = rootGroup(unitsOf(await readMappedTexts([current], options)));
  return { differences: compareTrees(before, after), ...compareDates(before, after, options) };
}

function mixedForms(): YakanError {
  return new YakanError(
    'bad-argument',
    {
      en: 'Give two files or folders to compare, or --live to compare the service with any number.',
      ja: '比較するファイルかフォルダーを 2 つ指定するか、--live でサービスと比較してください。',
    },
    {
      en: '--parent, --prune and --prune-all are for the service; --tz and --hours are for two files.',
      ja: '--parent、--prune、--prune-all はサービスとの比較に、--tz、--hours はファイルどうしの比較に使います。',
    },
  );
}
