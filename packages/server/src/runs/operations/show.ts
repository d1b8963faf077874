import type { UnitPath } from '@yakan/core-model';
import { shownInZone, type Statistics } from '@yakan/scheduler';
import { unitStatisticsWithin } from '@yakan/store';
import { viewedBy } from '../../access/visibility.ts';
import type { WithAgents } from '../../agents/agents.ts';
import type { WithHomes } from '../../homes/homes.ts';
import { usualWithin } from '../../ledger/usual-durations.ts';
import { type ServiceCall, serviceOperation } from '../../operation/operation.ts';
import { listRuns } from '../listing/list-runs.ts';
import { provideOutputs } from '../listing/output-files.ts';
import { listingRequest } from '../listing/request.ts';
import { statisticsScope } from '../listing/targets.ts';

/** The results, states and schedules of units, by generation. It is what `ajsshow` prints from. */
export const showRuns = serviceOperation(
  { name: 'runs/show', need: 'view' },
  listingRequest,
  async (call: ServiceCall<WithAgents & WithHomes>, request) => {
    const { manager, service, rights } = call;
    const { details = [], generations, zone } = request;
    const needsStatistics =
      details.some(
        (detail) => detail === 'normalEnds' || detail === 'estimate' || detail === 'rerunEstimate',
      ) || generations?.kind === 'calendar-dates';
    const scope = needsStatistics ? await service.read((view) => statisticsScope(view, request)) : undefined;
    const statistics = scope ? await statisticsWithin(call, scope) : new Map();

    const listing = await service.read((view) =>
      listRuns(zone === undefined ? view : viewedBy(rights, shownInZone(view, zone)), request, {
        statistics,
        outputDir: manager.outputDir,
      }),
    );
    await provideOutputs(manager, listing);
    return listing;
  },
).paged({
  generations: ({ root, execId, units: [top] }) => [root, top?.path, execId ?? top?.scheduledAt],
});

/** JP1 counts normal ends from the registration. Their average stands in where the ledger has no first try. */
async function statisticsWithin({ manager, service }: ServiceCall, scope: UnitPath): Promise<Statistics> {
  const counted = await unitStatisticsWithin(manager.db, service.name, scope);
  const usual = [...(await usualWithin(manager, service, scope))];
  return new Map([
    ...counted,
    ...usual.map(([path, each]) => [path, { ...counted.get(path), ...each }] as const),
  ]);
}
