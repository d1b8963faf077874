import { rmSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { type Clock, type Logger, SECOND_MS } from '@yakan/core-model';
import { SourceReader } from '@yakan/executor';
import { startManager } from '@yakan/server';
import { RETENTION_SETTINGS, SNMP_SETTINGS } from '@yakan/server/settings';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import { sliceOf } from '@yakan/system/settings/setting.ts';
import { systemClock } from '@yakan/system/time/system-clock.ts';
import { userName } from '../client/client.ts';
import { readOtherManagers } from '../client/manager-address.ts';
import { findPeer } from '../client/peer-file.ts';
import { embeddedDatabaseUrl } from '../database/embedded-database.ts';
import { homeDisks } from '../home/home-disks.ts';
import type { Home } from '../home/home.ts';
import { migrationsDir, packageRoot, programsDir } from '../home/package-root.ts';
import { homeId, readToken } from '../home/prepare-home.ts';
import { databaseKindFile, type StartMode } from '../home/roles.ts';
import { engineRules } from '../settings/engine-rules.ts';
import { ensureKeyFile } from '../settings/key-file.ts';
import { checkListenAddress, localUrl } from '../settings/listen-address.ts';
import { mailSettings } from '../settings/mail-settings.ts';
import { readCertificate } from '../settings/read-certificate.ts';
import type { Settings } from '../settings/settings.ts';
import { JobAccess } from './job-access.ts';
import { logFilesOf } from './scheduler-log-files.ts';

export interface ManagerSettings extends Settings {
  /** Only `yakan run` can ask for it: a service never runs a job on another host than the one it names. */
  readonly localAgents?: boolean;
}

export interface HostedManager {
  readonly url: string;
  stop(): Promise<void>;
}

/** Runs the manager of a home in this process, and tells the home where it listens. */
export async function hostManager(
  home: Home,
  settings: ManagerSettings,
  startMode: StartMode,
  logger: Logger,
  clock: Clock = systemClock,
): Promise<HostedManager> {
  checkListenAddress(home, settings);
  const jobAccess = new JobAccess(home, 'local');
  let url: string | undefined;
  const announce = (): void => jobAccess.announce({ url, fellows: readOtherManagers(home) });
  announce();
  rmSync(home.urlFile, { force: true });
  replaceFile(databaseKindFile(home), settings.databaseUrl === undefined ? 'embedded\n' : 'external\n');
  const transferSources = new SourceReader({
    homeDir: home.dir,
    transferDir: settings.transferDir,
    mappingFile: home.mappingFile,
    programsDir: programsDir(),
    variables: settings.variables,
  });
  const manager = await startManager({
    databaseUrl: settings.databaseUrl ?? embeddedDatabaseUrl(home.databaseDir),
    migrationsDir: migrationsDir(),
    consoleDir: join(packageRoot(), 'dist', 'console'),
    host: settings.listen,
    port: settings.port,
    tls: readCertificate(home, settings),
    advertisedUrl: settings.advertisedUrl,
    leaseMs: settings.leaseSeconds * SECOND_MS,
    homeId: homeId(home),
    onOtherManagers(others) {
      try {
        replaceFile(home.otherManagersFile, JSON.stringify(others));
        announce();
      } catch (err) {
        logger.warn({ err }, 'cannot tell the home where the other managers are');
      }
    },
    commandToken: readToken(home.commandTokenFile),
    agentToken: readToken(home.agentTokenFile),
    keyFile: ensureKeyFile(home, settings),
    outputDir: home.outputDir,
    disks: () => homeDisks(home),
    logFiles: (service) => logFilesOf(home, settings, service),
    transferSources,
    clock,
    logger,
    startMode,
    startedBy: userName(process.env),
    services: settings.services,
    maxJobs: settings.maxJobs,
    localAgents: settings.localAgents,
    findPeer: (name) => findPeer(home, name),
    ownNames: ownNames(settings),
    siteVariables: { forAll: settings.variables, forOwner: plainEnvironment() },
    snmp: { dir: join(home.dir, 'snmp'), ...sliceOf(SNMP_SETTINGS, settings) },
    ...sliceOf(RETENTION_SETTINGS, settings),
    mail: mailSettings(settings),
    rules: engineRules(settings),
  });
  if (manager.secureUrl) logger.info({ url: manager.secureUrl }, 'listening for other hosts');
  url = localUrl(manager.url);
  announce();
  replaceFile(home.urlFile, `${url}\n`);
  return {
    url,
    async stop() {
      rmSync(home.urlFile, { force: true });
      url = undefined;
      announce();
      await manager.stop();
      transferSources.close();
    },
  };
}

function ownNames({ logicalHosts = [], advertisedUrl }: Settings): string[] {
  const addresses = Object.values(networkInterfaces()).flatMap((each = []) =>
    each.map(({ address }) => address),
  );
  return [...logicalHosts, ...addresses, ...(advertisedUrl ? [new URL(advertisedUrl).hostname] : [])];
}

/** Yakan's own settings may hold passwords. */
function plainEnvironment(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(process.env).flatMap(([name, value = '']) =>
      name.startsWith('YAKAN_') ? [] : [[name, value]],
    ),
  );
}
