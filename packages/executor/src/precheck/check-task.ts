import { constants } from 'node:fs';
import { causeOf, type ErrorFacts, expandPath, factsOf, macroNames, type Message } from '@yakan/core-model';
import type { AgentTask, PrecheckFault, ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { keyFault } from '../failure.ts';
import { checkAccess, checkWritable, pathFrom, tryFile } from '../files/input-files.ts';
import { builtInType } from '../jobs/built-in-types.ts';
import { findProgram, readHead } from '../launch/find-program.ts';
import { type Launch, type LaunchSettings, planLaunch } from '../launch/plan-launch.ts';
import { interpreterOf } from '../launch/shells.ts';
import { chooseAccount } from '../launch/user/choose-user.ts';
import { parseTask } from '../tasks/parse-task.ts';
import { testFile } from '../tasks/test-file.ts';
import { checkWatchedPaths } from './task-fault.ts';

/** Planning wants these names, but makes no file of either. */
const NO_ATTEMPT = 'precheck';
const NO_SCRIPT = '/dev/null';

/** Takes a task as far as its launch, with the rights of its user, and stops there. */
export async function checkTask(order: unknown, settings: LaunchSettings): Promise<PrecheckFault | null> {
  let task: AgentTask | undefined;
  try {
    task = parseTask(order);
    if (task.kind === 'process') return await checkLaunch(task, settings);
    if (task.kind === 'file-test') await testFile(task, settings);
    if (task.kind === 'watch') {
      await chooseAccount(settings, task.user);
      checkWatchedPaths(task, { task, settings });
    }
    return null;
  } catch (error) {
    const reason = causeOf(error);
    if (!task || task.kind === 'extraction') return { kind: 'undecided', reason };
    const osUser = task.kind === 'process' ? task.osUser : undefined;
    const isUser = await chooseAccount(settings, task.user, osUser).then(
      () => false,
      () => true,
    );
    return faultOf(task, reason, isUser ? { value: osUser } : factsOf(error), isUser);
  }
}

function faultOf(
  task: AgentTask,
  reason: Message,
  { key, path, value, errno }: ErrorFacts,
  isUser = false,
): PrecheckFault {
  if (macroNames(path ?? value ?? '').length > 0)
    return undecided(reason, {
      en: 'a macro variable has its value only in a run',
      ja: 'マクロ変数の値は実行時に決まります',
    });
  if (isUser) return { kind: 'user', reason };
  const brought = task.kind === 'process' ? (task.transfers ?? []) : [];
  const names = brought.map(({ number, destination }) => destination || `$JP1AJS2_JPQTEMP0${number}$`);
  if (!key?.startsWith('td') && names.some((name) => path?.includes(name)))
    return undecided(reason, {
      en: 'the file is transferred only in a run',
      ja: 'このファイルは実行時に転送されます',
    });
  return { kind: ['EACCES', 'EPERM', 'EROFS'].includes(errno ?? '') ? 'permission' : 'detail', reason };
}

function undecided(reason: Message, because: Message): PrecheckFault {
  return {
    kind: 'undecided',
    reason: { en: `${reason.en}; but ${because.en}`, ja: `${reason.ja}。ただし、${because.ja}` },
  };
}

async function checkLaunch(task: ProcessTask, settings: LaunchSettings): Promise<PrecheckFault | null> {
  const launch = await planLaunch(NO_ATTEMPT, task, settings, NO_SCRIPT);
  const expand = (path: string): string => expandPath(path, settings.variables, task.macros);
  const locate = (path: string): string => pathFrom(launch.workPath, expand(path));
  for (const { number, destination } of task.transfers ?? []) {
    if (destination && !destination.startsWith('$JP1AJS2_JPQTEMP'))
      await tryFile(`td${number}`, locate(destination), (path) => checkWritable(launch.files, path));
  }
  if (task.builtIn) {
    await builtInType(task.builtIn).checkFiles?.(task.builtIn, launch.files, locate);
    return null;
  }

  const script = task.command.script && expand(task.command.script);
  const { fault } = launch;
  if (fault && settings.jobShell === undefined && !script?.includes('/'))
    return undecided(fault.text, {
      en: 'a login script may add to PATH',
      ja: 'ログインスクリプトで PATH が追加される場合があります',
    });
  if (fault) throw fault;
  await checkInterpreter(launch, script);
  return null;
}

/** The kernel would refuse the script, or the shell would, with no more than "not found". */
async function checkInterpreter(launch: Launch, script: string | undefined): Promise<void> {
  const { files, workPath, environment } = launch;
  const find = (name: string): Promise<string | undefined> =>
    findProgram(files, name, workPath, environment.get('PATH'));
  const path = script ? await find(script) : undefined;
  // A compiled program need not be readable.
  const head = path === undefined ? '' : await readHead(files, path).catch(() => '');
  const text = launch.script?.text ?? '';
  if (/^#![^\n]*\r\n/.test(head) && !launch.script) {
    throw keyFault(
      { key: 'sc', path },
      {
        en: `the #! line of ${path} ends in CR LF. Save the file with LF line ends`,
        ja: `${path} の #! 行の改行が CR LF です。改行を LF にして保存してください`,
      },
    );
  }
  const [interpreter] = interpreterOf(text) ?? interpreterOf(head) ?? [];
  for (const program of [launch.argv[0], interpreter]) {
    if (program?.startsWith('/'))
      await tryFile(program === interpreter ? '#!' : 'shell', program, () =>
        checkAccess(files, program, constants.X_OK),
      );
  }
}
