import { type Message, SECOND_MS } from '@yakan/core-model';
import { checkPooler, checkServer } from '@yakan/service/doctor/check-database.ts';
import { checkDisks } from '@yakan/service/doctor/check-disks.ts';
import { checkManager } from '@yakan/service/doctor/check-manager.ts';
import { checkSecretFiles, checkStoredSecrets } from '@yakan/service/doctor/check-secrets.ts';
import { CHECKS, failed, type Finding, ok } from '@yakan/service/doctor/finding.ts';
import { type Environment, type Home, resolveHome } from '@yakan/service/home/home.ts';
import { homeDatabase, needsStart, withConnection } from '@yakan/service/processes/home-database.ts';
import { managerClient, serviceStatus } from '@yakan/service/processes/service-status.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { coloursFor } from '../../terminal/colours.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';

const ANSWER_TIMEOUT_MS = 30 * SECOND_MS;

const LEVELS = {
  ok: { exitCode: 0, colour: 'green' },
  skipped: { exitCode: 0, colour: 'dim' },
  warning: { exitCode: 1, colour: 'yellow' },
  error: { exitCode: 2, colour: 'red' },
} as const satisfies Record<Finding['level'], object>;

const NOT_CHECKED: Message = {
  en: 'Not checked: what it needs is not running here.',
  ja: '点検に必要なプロセスがここでは動作していないため、点検していません。',
};

/** Prints the findings, and gives the exit code. It starts and changes nothing. */
export async function doctor(json: boolean): Promise<number> {
  const findings = await examine(process.env);
  const exitCode = findings.reduce<number>((worst, { level }) => Math.max(worst, LEVELS[level].exitCode), 0);
  if (json) {
    printJson({
      healthy: exitCode === 0,
      findings: findings.map(({ check, level, message, advice }) => ({
        check,
        level,
        message: say(message),
        advice: advice ? say(advice) : null,
      })),
    });
  } else {
    printLines(findings.flatMap(linesOf));
  }
  return exitCode;
}

async function examine(env: Environment): Promise<Finding[]> {
  const home = resolveHome(env);
  const restart = {
    en: `Run \`yakan start\`. If it is running, read the logs in ${home.logDir}; after an upgrade, run \`yakan stop\` first.`,
    ja: `\`yakan start\` を実行してください。動作中の場合は ${home.logDir} のログを確認します。バージョンアップ後は先に \`yakan stop\` を実行します。`,
  };
  const [service, database, secrets] = await Promise.all([
    examineService(home, env, restart).catch((error: unknown) => [failed('service', error, restart)]),
    examineDatabase(home, env).catch((error: unknown) => [failed('database', error, restart)]),
    // A bad setting is a finding of the other two.
    examineFiles(home, env).catch(() => []),
  ]);
  const found = [...service, ...database, ...secrets, ...checkDisks(home)];
  return CHECKS.flatMap((check): Finding[] => {
    const own = found.filter((finding) => finding.check === check);
    return own.length > 0 ? own : [{ check, level: 'skipped', message: NOT_CHECKED }];
  });
}

async function examineService(home: Home, env: Environment, advice: Message): Promise<Finding[]> {
  const { problems, url, services, role } = await serviceStatus(env);
  const findings = problems.map((message): Finding => ({
    check: 'service',
    level: 'error',
    message,
    advice,
  }));
  if (problems.length === 0) {
    findings.push(
      role === 'standby'
        ? ok(
            'service',
            'This manager is a standby. Check the active one too.',
            'このマネージャーは待機系です。実行系も点検してください。',
          )
        : ok(
            'service',
            'Its processes are up and reach each other.',
            'すべてのプロセスが動作し、相互に接続しています。',
          ),
    );
  }
  if (url === undefined || services.length === 0) return findings;
  const asked = checkManager(managerClient(home, url), AbortSignal.timeout(ANSWER_TIMEOUT_MS));
  return [...findings, ...(await asked.catch((error: unknown) => [failed('service', error, advice)]))];
}

async function examineDatabase(home: Home, env: Environment): Promise<Finding[]> {
  const database = homeDatabase(home, env);
  if (needsStart(home, database)) return [];
  const pooled = database.embedded ? undefined : await checkPooler(database.url);
  // The other checks need a session of their own.
  if (pooled) return [pooled];
  return withConnection(database.url, async (db) => [
    ...(await checkServer(db, Date.now)),
    ...(await checkStoredSecrets(db, home, readSettings(home, env))),
  ]);
}

function examineFiles(home: Home, env: Environment): Promise<Finding[]> {
  return Promise.resolve().then(() => checkSecretFiles(home, readSettings(home, env)));
}

function linesOf({ check, level, message, advice }: Finding): string[] {
  const paint = coloursFor(process.stdout)[LEVELS[level].colour];
  const line = `${paint(level.padEnd(8))} ${check.padEnd(10)} ${oneLine(say(message))}`;
  return advice ? [line, `${' '.repeat(20)}-> ${say(advice)}`] : [line];
}
