import { join } from 'node:path';
import { resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { logThrough } from '@yakan/service/home/process-log.ts';
import { readPemFile } from '@yakan/service/settings/pem-file.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { STOP_SIGNALS } from '@yakan/system/processes/stop-signals.ts';
import { noLongerMember, readMembership, withStandbys } from '../../files/membership.ts';
import { startHomeAgent } from '../service/start-home-agent.ts';

/** Serves the manager that this home has joined, until a signal or a refusal. Running jobs go on after either. */
export async function runAgent(): Promise<void> {
  const home = resolveHome(process.env);
  const settings = readSettings(home, process.env);
  const membership = withStandbys(readMembership(home), settings.url);
  const { url, host, credential, certificate } = membership;
  prepareHome(home);
  const logger = logThrough((line) => process.stderr.write(line), 'agent', settings.logLevel);

  let end: (cause: 'signal' | 'refusal') => void = () => undefined;
  const ended = new Promise<'signal' | 'refusal'>((resolve) => (end = resolve));
  for (const signal of STOP_SIGNALS) process.on(signal, () => end('signal'));
  const agent = await startHomeAgent(home, settings, logger, {
    managerUrl: () => url,
    token: credential,
    ca: settings.caFile ? readPemFile(settings.caFile, 'YAKAN_CA_FILE') : certificate,
    onRefused: () => end('refusal'),
    isLocal: false,
    spoolDir: join(home.agentDir, 'spool'),
    outputDir: join(home.agentDir, 'jobinf'),
  });
  logger.info({ url, host }, 'started');
  void agent.connected.then(() => logger.info({ url, host }, 'connected'));

  const cause = await ended;
  await agent.stop({ killJobs: false });
  if (cause === 'refusal') throw noLongerMember(membership);
  logger.info({ host }, 'stopped');
}
