import {
  expandMacros,
  expandPath,
  macroNames,
  type Message,
  variableNames,
  YakanError,
} from '@yakan/core-model';
import type { ProcessTask, Task } from '@yakan/protocol/agent/protocol.ts';
import type { WatchTask } from '@yakan/protocol/agent/watches.ts';
import { checkWorkPathName } from '../files/input-files.ts';
import { builtInType } from '../jobs/built-in-types.ts';
import { executableOf } from '../launch/pc-program.ts';
import { checkSourceName } from '../transfer/source-reader.ts';
import { type PathContext, watchedFile } from '../watches/files/watched-path.ts';
import { watchedLogs } from '../watches/logs/log-watcher.ts';
import { mailPlaces } from '../watches/mail/mail-watcher.ts';

/** Put before a variable in place of its value, which may be a full path. No definition has the character. */
const SOME_FOLDER = '/\u{F0000}';

/** Why a task would fail on every host, whatever files it has and whatever the variables hold. */
export function whyNoHostRuns(task: Task): { readonly key?: string; readonly reason: Message } | undefined {
  const text = JSON.stringify(task);
  const standIns = (names: string[], mark: string): Record<string, string> =>
    Object.fromEntries(names.map((name) => [name, SOME_FOLDER + mark + name + mark]));
  const context = {
    task: { macros: standIns(macroNames(text), '?') },
    settings: { variables: standIns(variableNames(text), '$') },
  };
  try {
    if (task.kind === 'process') checkProcess(task, context);
    if (task.kind === 'watch') checkWatchedPaths(task, context);
    return undefined;
  } catch (error) {
    if (!(error instanceof YakanError)) throw error;
    const { en, ja } = error.text;
    const reason = { en: en.replaceAll(SOME_FOLDER, ''), ja: ja.replaceAll(SOME_FOLDER, '') };
    return { key: error.facts.key, reason };
  }
}

export function checkWatchedPaths({ watch }: WatchTask, context: PathContext): void {
  if (watch.kind === 'file-monitoring-job') watchedFile(watch.file, context);
  if (watch.kind === 'log-monitoring-job') watchedLogs(watch, context);
  if (watch.kind === 'mail-reception-job') mailPlaces(watch, context);
}

function checkProcess(
  { platform, command, builtIn, transfers = [] }: ProcessTask,
  context: PathContext,
): void {
  const { macros } = context.task;
  const locate = (path: string): string => expandPath(path, context.settings.variables, macros);
  if (platform === 'pc') executableOf(command);
  if (command.workPath) checkWorkPathName(locate(command.workPath));
  for (const { number, source } of transfers) checkSourceName(number, locate(source));
  const expand = (text: string): string => expandMacros(text, macros);
  if (builtIn)
    builtInType(builtIn).checkDefinition(builtIn, { locate, expand, mail: {}, decodesChunks: true });
}
