import { unitStatisticsWithin } from '@yakan/store';
import { listRuns } from '../../listing/list-runs.ts';
import { createMissingOutputs } from '../../listing/output-files.ts';
import { listingRequest } from '../../listing/request.ts';
import { statisticsScope } from '../../listing/targets.ts';
import { serviceOperation } from '../operation.ts';

/** The results, states and schedules of units, by generation. It is what `ajsshow` prints from. */
export const showRuns = serviceOperation(listingRequest, async ({ manager, service }, request) => {
  const { details = [], generations } = request;
  const needsStatistics =
    details.some(
      (detail) => detail === 'normalEnds' || detail === 'estimate' || detail === 'rerunEstimate',
    ) || generations?.kind === 'calendar-dates';
  const scope = needsStatistics ? await service.read((view) => statisticsScope(view, request)) : undefined;
  const statistics = scope ? await unitStatisticsWithin(manager.db, service.name, scope) : new Map();

  const listing = await service.read((view) =>
    listRuns(view, request, { statistics, outputDir: manager.outputDir }),
  );
  await createMissingOutputs(listing);
  return listing;
});
