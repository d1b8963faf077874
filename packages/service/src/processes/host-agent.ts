import { accessSync, constants } from 'node:fs';
import { errorText, type Logger, withCause, YakanError } from '@yakan/core-model';
import { type AgentOptions, startAgent } from '@yakan/executor';
import { agentOptionsOf } from '@yakan/executor/settings';
import { readLine } from '@yakan/system/files/state-files.ts';
import { readOtherManagers } from '../client/manager-address.ts';
import type { Home } from '../home/home.ts';
import { programsDir } from '../home/package-root.ts';
import { readToken } from '../home/prepare-home.ts';
import { mailSettings } from '../settings/mail-settings.ts';
import type { Settings } from '../settings/settings.ts';
import { JobAccess } from './job-access.ts';
import { installCommands } from './job-environment.ts';
import { serveTraps } from './trap-control.ts';

export interface HostedAgent {
  /** Settles when the manager first answers. */
  readonly connected: Promise<void>;
  stop(options: { killJobs: boolean }): Promise<void>;
}

/** Which manager an agent serves, and where it keeps what it must remember. */
export type AgentConnection = Pick<
  AgentOptions,
  'managerUrl' | 'otherManagers' | 'token' | 'ca' | 'onRefused' | 'isLocal' | 'spoolDir' | 'outputDir'
>;

/** The local agent follows a manager that comes back on another port, and one that takes over from it. */
function localConnection(home: Home): AgentConnection {
  const { urlFile, agentTokenFile, spoolDir, outputDir } = home;
  return {
    managerUrl: () => readLine(urlFile),
    otherManagers: () => readOtherManagers(home),
    token: readToken(agentTokenFile),
    isLocal: true,
    spoolDir,
    outputDir,
  };
}

/** Runs an agent of a home in this process. */
export async function hostAgent(
  home: Home,
  settings: Settings,
  environment: Readonly<Record<string, string>>,
  logger: Logger,
  connection = localConnection(home),
  startupTraps?: AgentOptions['startupTraps'],
): Promise<HostedAgent> {
  if (settings.jobShell !== undefined) checkShell(settings.jobShell);
  installCommands(home);
  const jobAccess = new JobAccess(home, connection.isLocal ? 'local' : 'remote');
  // A local manager announces itself.
  if (!connection.isLocal) jobAccess.announce({ url: connection.managerUrl(), ca: connection.ca });
  let onConnected = (): void => undefined;
  const connected = new Promise<void>((resolve) => (onConnected = resolve));
  const agent = await startAgent({
    ...connection,
    programsDir: programsDir(),
    mappingFile: home.mappingFile,
    ...agentOptionsOf(settings),
    mail: mailSettings(settings),
    environment: jobAccess.addTo(environment),
    variables: settings.variables,
    startupTraps,
    logger,
    onConnected,
  });
  const stopServing = await serveTraps(connection.spoolDir, agent.logTraps).catch((error: unknown) => {
    logger.error({ cause: errorText(error) }, 'The jevlog commands cannot reach this agent');
  });
  let stopped: Promise<void> | undefined;
  const stop = (options: { killJobs: boolean }): Promise<void> => {
    stopServing?.();
    return agent.stop(options);
  };
  return { connected, stop: (options) => (stopped ??= stop(options)) };
}

/** Better now than as the failure of every job tonight. */
function checkShell(shell: string): void {
  try {
    accessSync(shell, constants.X_OK);
  } catch (error) {
    throw new YakanError(
      'bad-setting',
      withCause(
        { en: `YAKAN_JOB_SHELL=${shell} cannot be run`, ja: `YAKAN_JOB_SHELL=${shell} を実行できません` },
        error,
      ),
    );
  }
}
