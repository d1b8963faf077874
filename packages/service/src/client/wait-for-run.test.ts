import { createTestFolder } from '../../../../test/support/folders.ts';
import { createClient } from './client.ts';
import { waitForRun } from './wait-for-run.ts';

it('gives up on a manager that stays away', async () => {
  const client = createClient({ YAKAN_HOME: createTestFolder() });
  expect(await waitForRun(client, { execId: '@A100' }, 300)).toEqual({ outcome: 'manager-gone' });
});
