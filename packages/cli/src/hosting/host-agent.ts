import { accessSync, constants } from 'node:fs';
import { errorText, type Logger, YakanError } from '@yakan/core-model';
import { type AgentOptions, startAgent } from '@yakan/executor';
import type { Home } from '../home/home.ts';
import { mailSettings } from '../home/mail-settings.ts';
import type { Settings } from '../home/settings.ts';
import { programsDir } from '../installation/package-root.ts';
import { installCommands } from './job-environment.ts';
import { JobLobby } from './job-lobby.ts';
import { readLine, readToken } from './prepare-home.ts';

export interface HostedAgent {
  /** Settles when the manager first answers. */
  readonly connected: Promise<void>;
  stop(options: { killJobs: boolean }): Promise<void>;
}

/** Which manager an agent serves, and where it keeps what it must remember. */
export type Engagement = Pick<
  AgentOptions,
  'managerUrl' | 'token' | 'ca' | 'onRefused' | 'isLocal' | 'spoolDir' | 'outputDir'
>;

/** The local agent follows a manager that comes back on another port. */
function localEngagement({ urlFile, agentTokenFile, spoolDir, outputDir }: Home): Engagement {
  return {
    managerUrl: () => readLine(urlFile),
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
  engagement = localEngagement(home),
): Promise<HostedAgent> {
  if (settings.jobShell !== undefined) checkShell(settings.jobShell);
  installCommands(home);
  const lobby = new JobLobby(home, engagement.isLocal ? 'local' : 'remote');
  // A local manager announces itself.
  if (!engagement.isLocal) lobby.announce({ url: engagement.managerUrl(), ca: engagement.ca });
  let onConnected = (): void => undefined;
  const connected = new Promise<void>((resolve) => (onConnected = resolve));
  const agent = await startAgent({
    ...engagement,
    programsDir: programsDir(),
    mappingFile: home.mappingFile,
    decodesChunks: settings.transferDecoding === 'yes',
    mail: mailSettings(settings),
    jobShell: settings.jobShell,
    environment: lobby.admit(environment),
    variables: settings.variables,
    logger,
    onConnected,
  });
  return { connected, stop: (options) => agent.stop(options) };
}

/** Better now than as the failure of every job tonight. */
function checkShell(shell: string): void {
  try {
    accessSync(shell, constants.X_OK);
  } catch (error) {
    throw new YakanError('bad-setting', {
      en: `YAKAN_JOB_SHELL=${shell} cannot be run: ${errorText(error)}`,
      ja: `YAKAN_JOB_SHELL=${shell} を実行できません: ${errorText(error)}`,
    });
  }
}
