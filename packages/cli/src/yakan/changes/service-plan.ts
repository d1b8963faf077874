import { type Day, formatDay, ROOT_PATH, type UnitPath } from '@yakan/core-model';
import { isWorthSaying } from '@yakan/definition-parser';
import type { Api } from '@yakan/server';
import type { Client } from '@yakan/service/client/client.ts';
import { requireNoErrors } from '../../files/definition-files.ts';
import { type MappingOptions, readMappedTexts } from './mapped-texts.ts';

export interface PlanOptions extends MappingOptions {
  readonly service?: string;
  readonly parent?: UnitPath;
  readonly prune?: true;
  readonly pruneAll?: true;
  readonly from?: Day;
  readonly to?: Day;
  readonly dates?: UnitPath;
  readonly json?: true;
}

export type Plan = NonNullable<Api['units/plan']['response']['plan']>;

export interface ServicePlan {
  readonly plan: Plan;
  /** What `units/apply` takes to carry out just this plan. */
  readonly request: Api['units/apply']['request'];
}

/** Asks the service what the files would change. Their diagnostics go to standard error. */
export async function planWithService(
  client: Client,
  names: readonly string[],
  options: PlanOptions,
): Promise<ServicePlan> {
  const request = {
    service: options.service ?? (process.env.AJSCONF || undefined),
    parent: options.parent ?? ROOT_PATH,
    files: await readMappedTexts(names, options),
    prune: options.pruneAll ? 'all' : options.prune ? 'within' : 'none',
  } as const;
  const [from, to] = [options.from, options.to].map((day) => (day === undefined ? day : formatDay(day)));
  const { version, diagnostics, plan } = await client.call('units/plan', {
    ...request,
    from,
    to,
    datesOf: options.dates,
  });
  requireNoErrors(diagnostics.filter(isWorthSaying));
  if (!plan) throw new Error('The manager gave neither a plan nor an error.');
  return { plan, request: { ...request, version } };
}
