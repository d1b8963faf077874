import { legacyEncodingOf, type Logger } from '@yakan/core-model';
import type { AgentOptions } from '@yakan/executor';
import type { Home } from '@yakan/service/home/home.ts';
import { type AgentConnection, hostAgent, type HostedAgent } from '@yakan/service/processes/host-agent.ts';
import { serviceJobEnvironment } from '@yakan/service/processes/job-environment.ts';
import type { Settings } from '@yakan/service/settings/settings.ts';
import { readStartupFile } from '../../classic/jev/log-traps/startup-file.ts';

/** The traps that start with an agent are written as arguments of `jevlogstart`, so they are read here. */
export function startHomeAgent(
  home: Home,
  settings: Settings,
  logger: Logger,
  connection?: AgentConnection,
): Promise<HostedAgent> {
  const environment = serviceJobEnvironment(home, settings, process.env);
  return hostAgent(home, settings, environment, logger, connection, startupTraps(home, settings, logger));
}

function startupTraps(home: Home, settings: Settings, logger: Logger): AgentOptions['startupTraps'] {
  const { entries, faults } = readStartupFile({
    home,
    dialect: settings.patternDialect,
    encoding: legacyEncodingOf(process.env),
    warn: ({ en }) => logger.warn({}, en),
  });
  for (const { message } of faults) logger.error({ cause: message }, 'A log file trap stays as it was');
  const traps = entries.filter(({ cluster }) => cluster === undefined).map(({ trap }) => trap);
  return { traps, hasFaults: faults.length > 0 };
}
