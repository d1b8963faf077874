import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, unit } from '../packages/scheduler/src/engine.fixture.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const MINUTE_MS = 60_000;
/** Time to register and restart. On a machine too slow for it the run is caught up, and the test still holds. */
const LEAD_MS = 10_000;

it('fires a planned run on the real clock, once, after a restart', async () => {
  const service = await TestService.start();
  try {
    const marks = join(service.workDir, 'marks');
    const due = new Date(Math.ceil((Date.now() + LEAD_MS) / MINUTE_MS) * MINUTE_MS);
    const [date, time] = due.toISOString().replaceAll('-', '/').slice(0, 16).split('T');
    const input = net(
      'net',
      `sd=${date}`,
      `st=${time}`,
      'cy=(1,d)',
      unit('job', 'j', `te="date +%s >> ${marks}"`),
    );
    await service.succeed('ajsdefine', [], { input });
    const execId = (await service.succeed('ajsentry', ['--print-id', '/net'])).trim();
    await service.stop();
    await service.succeed('yakan', ['start']);

    // Nothing is asked of the service meanwhile, so only its own timer can wake it.
    await waitFor(() => existsSync(marks), { timeoutMs: 2 * MINUTE_MS });
    await waitFor(
      async () => (await service.succeed('ajsshow', ['-f', '%C', `/net:${execId}`])) === 'normal\n',
    );
    const starts = readFileSync(marks, 'utf8').trim().split('\n').map(Number);
    expect(starts).toHaveLength(1);
    expect(starts[0] * 1000).toBeGreaterThanOrEqual(due.getTime());
  } finally {
    await service.stop();
  }
}, 180_000);
