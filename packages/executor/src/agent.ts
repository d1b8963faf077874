import { resolve } from 'node:path';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import { AttemptTable } from './attempts/attempt-table.ts';
import { measureDisks } from './disks.ts';
import { FileHelpers } from './files/file-helpers.ts';
import { currentAccount } from './launch/account.ts';
import { inheritedEnvironment } from './launch/job-environment.ts';
import { answerOutputOrder } from './link/answer-kept-output.ts';
import { agentIdentity } from './link/identity.ts';
import { type LinkOptions, ManagerLink } from './link/manager-link.ts';
import { OutputUpload } from './link/output-upload.ts';
import { pollManager } from './link/poll-manager.ts';
import { Reporter } from './link/reporter.ts';
import { withSizes } from './output/written-sizes.ts';
import { answerPrecheck } from './precheck/answer-precheck.ts';
import { programPath } from './program-path.ts';
import { makePrivateFolder } from './spool/private-folder.ts';
import { Spool } from './spool/spool.ts';
import { currentHost } from './supervisor/host.ts';
import { SupervisorPool } from './supervisor/supervisor-pool.ts';
import { Leftovers } from './transfer/leftovers.ts';
import { LogTraps, type StartupTraps } from './watches/traps/log-traps.ts';
import { WatchTroubles } from './watches/watch-troubles.ts';
import { Watches } from './watches/watches.ts';

export interface AgentOptions extends LinkOptions {
  readonly spoolDir: string;
  /** A local agent shares it with the manager. Elsewhere it holds output only until the manager has that. */
  readonly outputDir: string;
  /** Holds the bundled programs that the agent starts. */
  readonly programsDir: string;
  /** The user mapping of this host. It need not exist. */
  readonly mappingFile: string;
  /**
   * It shares the manager's home. Without a mapping, the service owner's jobs run as any user on such
   * an agent. Elsewhere they run only as the agent's own user, and not if that is root.
   */
  readonly isLocal: boolean;
  /** Runs jobs with this shell and no login scripts. */
  readonly jobShell?: string;
  /** Whether an HTTP connection job stores a chunked reply without its framing, as it does by default. */
  readonly decodesChunks?: boolean;
  /** How much of each stream of an attempt is kept. Absent: all. */
  readonly maxOutputBytes?: number;
  /** The servers of this host's mail jobs. */
  readonly mail?: MailSettings;
  /** What every job's environment starts from. */
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** The values of `$NAME$`, by `NAME`. */
  readonly variables: Readonly<Record<string, string>>;
  /** The log file traps that start with the agent. */
  readonly startupTraps?: StartupTraps;
  /** Called when the manager first answers, and again after each outage. */
  readonly onConnected?: () => void;
}

export interface Agent {
  readonly logTraps: LogTraps;
  /** Jobs that are not killed go on, and the next agent on this spool adopts them. */
  stop(how: { readonly killJobs: boolean }): Promise<void>;
}

/** Resolves once the spool is taken over. It does not wait for the manager. */
export async function startAgent(options: AgentOptions): Promise<Agent> {
  const { logger, jobShell, variables, programsDir, mappingFile, isLocal, decodesChunks = true } = options;
  const { maxOutputBytes = Infinity } = options;
  const host = currentHost();
  const outputDir = resolve(options.outputDir);
  makePrivateFolder(outputDir);
  const spool = await Spool.open(resolve(options.spoolDir), logger);

  const account = currentAccount(options.environment);
  const environment = inheritedEnvironment(options.environment, account);
  const supervisors = new SupervisorPool(host, environment);
  const fileHelpers = new FileHelpers(programPath(programsDir, 'file-helper'));
  const leftovers = new Leftovers(resolve(options.spoolDir), fileHelpers, logger);
  await leftovers.clearAllBut(spool.recorded());
  const link = new ManagerLink(options);
  const upload = isLocal ? undefined : new OutputUpload(link, outputDir, maxOutputBytes, logger);
  const reporter = new Reporter(
    link,
    (attemptId) => {
      upload?.discard(attemptId);
      attempts.forget(attemptId);
    },
    (attemptId) => attempts.hasBacklog(attemptId),
  );
  const settings = {
    account,
    mappingFile,
    isLocal,
    fileHelpers,
    environment,
    variables,
    jobShell,
    outputDir,
    maxOutputBytes,
    programsDir,
    decodesChunks,
    mail: options.mail ?? {},
  };
  const troubles = new WatchTroubles(link);
  const attempts: AttemptTable = new AttemptTable({
    host,
    spool,
    supervisors,
    link,
    leftovers,
    watches: new Watches(resolve(options.spoolDir), settings, reporter, troubles, logger),
    settings,
    logger,
    report(made) {
      const report = withSizes(made, outputDir, maxOutputBytes);
      if (upload) upload.before(report, () => reporter.send(report));
      else reporter.send(report);
    },
  });
  attempts.adopt();
  const logTraps = new LogTraps(resolve(options.spoolDir), { link, troubles, user: account.name, logger });
  logTraps.resume(options.startupTraps ?? { traps: [], hasFaults: false });

  const stopPolling = new AbortController();
  const polling = pollManager(link, attempts, stopPolling.signal, {
    watches: troubles,
    onConnected: options.onConnected,
    onPrecheck: (order) => void answerPrecheck(order, { link, settings, logger }, stopPolling.signal),
    onKeptOutput: isLocal
      ? (order) => void answerOutputOrder(order, { link, outputDir, logger }, stopPolling.signal)
      : undefined,
    ...(!isLocal && {
      identity: agentIdentity(options.spoolDir),
      disks: () => measureDisks([resolve(options.spoolDir), outputDir]),
      // A manager that cannot reach this host fails its queued jobs, which must then not have run.
      onDisconnected: () => attempts.pause(),
    }),
  });

  async function stop(killJobs: boolean): Promise<void> {
    stopPolling.abort();
    await polling;
    await Promise.all([attempts.stop(killJobs), logTraps.close()]);
    await upload?.stop();
    await Promise.all([supervisors.close(), reporter.stop()]);
    fileHelpers.close();
    link.close();
    await spool.close();
  }

  let stopped: Promise<void> | undefined;
  return { logTraps, stop: ({ killJobs }) => (stopped ??= stop(killJobs)) };
}
