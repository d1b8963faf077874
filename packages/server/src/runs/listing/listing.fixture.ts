import { z } from 'zod';
import type { TestEngine } from '../../../../scheduler/src/engine.fixture.ts';
import type { Api } from '../../api.ts';
import { listRuns } from './list-runs.ts';
import { listingRequest } from './request.ts';

/** What `runs/show` answers for an engine. It has no database, so no unit has statistics. */
export function listingOf(engine: TestEngine, { service, ...request }: Api['runs/show']['request']) {
  expect(service).toBeUndefined();
  return listRuns(engine.view, z.strictObject(listingRequest).parse(request), {
    statistics: new Map(),
    outputDir: '/out',
  });
}
