import { existsSync, statSync } from 'node:fs';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { birthMark } from '../../../system/src/processes/process-identity.ts';
import { findEmbeddedDatabase } from '../database/embedded-database.ts';
import { type PrivateService, withPrivateService } from './private-service.ts';

const env = {
  YAKAN_HOME: '/dev/null/no-home',
  YAKAN_DATABASE_URL: 'not even a URL',
  YAKAN_PORT: 'none',
  YAKAN_JOB_SHELL: '/bin/sh',
};

describe('a private service', () => {
  let seen: PrivateService & { databasePid: number };
  const remember = (service: PrivateService) => {
    seen = { ...service, databasePid: findEmbeddedDatabase(service.home.databaseDir)!.pid };
  };

  async function expectNothingLeft() {
    expect(existsSync(seen.home.dir)).toBe(false);
    await waitFor(() => birthMark(seen.databasePid) === undefined);
    await expect(fetch(seen.url)).rejects.toThrow('fetch failed');
  }

  it("works whatever the user's own service is set to, and leaves nothing", async () => {
    const status = await withPrivateService({ env }, (service) => {
      remember(service);
      expect(statSync(service.home.dir).mode & 0o777).toBe(0o700);
      return service.client.call('manager/status', {});
    });
    expect(status).toMatchObject({ database: 'up', agentConnected: true });
    await expectNothingLeft();
  });

  it('leaves nothing when the body fails', async () => {
    const failing = withPrivateService({ env }, (service) => {
      remember(service);
      return Promise.reject(new Error('no luck'));
    });
    await expect(failing).rejects.toThrow('no luck');
    await expectNothingLeft();
  });

  it('tells the body of a signal, and gives up on it at the second', async () => {
    const stuck = withPrivateService({ env }, (service) => {
      remember(service);
      service.interrupted.addEventListener('abort', () => setImmediate(() => process.emit('SIGTERM')));
      process.emit('SIGINT');
      return new Promise(() => undefined);
    });
    await expect(stuck).rejects.toThrow('Interrupted.');
    await expectNothingLeft();
  });
});
