import type { AttemptId } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { createOutputFiles, emptyOutputFiles } from '../launch/output-files.ts';
import type { Launch } from '../launch/plan-launch.ts';
import { writeJobFile, writeScript } from '../launch/write-script.ts';
import { noteLine, type LaunchNote } from '../spool/record.ts';
import type { JobCommand } from '../supervisor/supervisor-script.ts';
import type { Supervisor } from '../supervisor/supervisor.ts';
import { now } from '../time.ts';
import type { AgentParts, Attempt, End } from './attempt.ts';
import { JobWatch } from './job-watch.ts';
import { KILLED } from './outcomes.ts';
import { notLaunched, prepareLaunch } from './prepare-launch.ts';

/** Launches a job and follows it to its end. Gives nothing if it is left to the next agent. */
export async function runJob(
  parts: AgentParts,
  attempt: Attempt,
  task: ProcessTask,
): Promise<End | undefined> {
  const { spool, supervisors } = parts;
  const { id } = attempt;
  let supervisor: Supervisor | undefined;
  try {
    let command: JobCommand;
    let note: LaunchNote;
    try {
      const paths = spool.filesOf(id);
      const launch = await prepareLaunch(parts, attempt, task);
      command = supervisors.commandFor(launch, paths);
      supervisor = await supervisors.take(launch.niceOffset);
      note = await claim(parts, id, launch, supervisor);
      await writeFiles(parts, id, launch, command);
      if (attempt.kill.aborted) return { outcome: KILLED };
      // Nothing of the user's is lost until everything else has succeeded.
      await emptyOutputFiles(launch.files, launch.outputs);
    } catch (error) {
      return notLaunched(attempt, error);
    }
    return await supervise(parts, attempt, note, supervisor, command.text);
  } finally {
    if (supervisor !== undefined) supervisors.giveBack(supervisor);
  }
}

async function claim(
  { host, spool }: AgentParts,
  id: AttemptId,
  launch: Launch,
  supervisor: Supervisor,
): Promise<LaunchNote> {
  const note: LaunchNote = {
    bootId: host.bootId,
    supervisor: supervisor.identity,
    termFirst: launch.termFirst,
    launched: launch.launched,
    identity: launch.identity,
    codeReasons: launch.codeReasons,
    copies: await createOutputFiles(launch.files, launch.outputs),
    startedAt: now(),
  };
  await spool.claim(id, noteLine('launch', note));
  return note;
}

async function writeFiles(
  { spool }: AgentParts,
  id: AttemptId,
  launch: Launch,
  { entry }: JobCommand,
): Promise<void> {
  const { script, identity, files, kept, builtIn } = launch;
  if (builtIn !== undefined) writeJobFile(spool.filesOf(id).script, builtIn.parameters);
  if (script !== undefined) {
    if (identity !== undefined) spool.lend(id, script.path);
    await writeScript(script, files, identity);
  }
  if (entry === undefined) return;
  writeJobFile(spool.filesOf(id).entry, entry);
  // `>/dev/stderr` opens the file anew, which takes its owner's rights. The folder stays closed.
  for (const path of [kept.stdout, kept.stderr]) writeJobFile(path, '', identity);
}

async function supervise(
  parts: AgentParts,
  attempt: Attempt,
  note: LaunchNote,
  supervisor: Supervisor,
  command: string,
): Promise<End | undefined> {
  const watch = new JobWatch(parts, attempt, note);
  try {
    await watch.ready();
    if (attempt.leave.aborted) {
      parts.spool.release(attempt.id);
      return undefined;
    }
    await supervisor.run(command, (line) => watch.hear(line));
    // A supervisor that died may have recorded more than it said.
    if (!watch.notes.has('exit')) watch.notes.add(parts.spool.read(attempt.id).text);
    return await watch.conclude(now());
  } finally {
    await watch.close();
  }
}
