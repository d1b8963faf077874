import { closeSync, openSync } from 'node:fs';
import { type AttemptId, causeOf, YakanError } from '@yakan/core-model';
import type { ProcessTask, SlurmTarget } from '@yakan/protocol/agent/protocol.ts';
import { execa } from 'execa';
import { createOutputFiles, emptyOutputFiles } from '../../launch/output-files.ts';
import type { Launch } from '../../launch/plan-launch.ts';
import { PRIVATE_FILE_MODE } from '../../spool/private-folder.ts';
import { noteLine, type SlurmNote } from '../../spool/record.ts';
import type { AgentParts, Attempt, End } from '../attempt.ts';
import { KILLED } from '../outcomes.ts';
import { notLaunched, prepareLaunch } from '../prepare-launch.ts';
import { followSlurmJob } from './follow-job.ts';
import { submitScript } from './scripts.ts';
import { SlurmClient } from './slurm-client.ts';

/** Submits a job and follows it to its end. Gives nothing if it is left to the next agent. */
export async function runSlurmJob(
  parts: AgentParts,
  attempt: Attempt,
  task: ProcessTask,
  target: SlurmTarget,
): Promise<End | undefined> {
  let note: SlurmNote;
  try {
    const launch = await prepareLaunch(parts, attempt, task);
    if (attempt.kill.aborted) return { outcome: KILLED };
    const client = new SlurmClient(parts.settings.environment, launch.identity);
    const folder = await makeFolder(client, target.folder ?? launch.home);
    note = await submit(parts, attempt.id, client, launch, target, folder).catch(async (error: unknown) => {
      await client.removeFolder(folder).catch(() => undefined);
      throw error;
    });
  } catch (error) {
    return notLaunched(attempt, error);
  }
  return followSlurmJob(parts, attempt, note);
}

async function makeFolder(client: SlurmClient, parent: string): Promise<string> {
  try {
    return await client.makeFolder(parent);
  } catch (error) {
    const cause = causeOf(error);
    throw new YakanError('bad-file', {
      en: `The job's user cannot write to ${parent}, the folder shared with the Slurm nodes: ${cause.en}`,
      ja: `Slurm のノードと共有するフォルダー ${parent} に実行ユーザーで書き込めません: ${cause.ja}`,
    });
  }
}

/**
 * The shell that runs sbatch is started first, so that the claim can name it, and is given its script
 * only after the claim. It outlives the agent, and what it prints goes straight to the spool.
 */
async function submit(
  { host, spool }: AgentParts,
  id: AttemptId,
  client: SlurmClient,
  launch: Launch,
  target: SlurmTarget,
  folder: string,
): Promise<SlurmNote> {
  const place = { name: `yakan.${id}`, folder };
  const script = submitScript(host, launch, target, place);
  const slurmOwn = (['stdout', 'stderr'] as const)
    .filter((stream) => !launch.outputs.some((output) => output.stream === stream))
    .map((stream) => ({ stream, path: `${folder}/${stream}`, append: true, regular: true }));
  const copies = await createOutputFiles(launch.files, [...launch.outputs, ...slurmOwn]);

  const [program, ...words] = client.shell;
  const printed = openSync(spool.filesOf(id).submission, 'w', PRIVATE_FILE_MODE);
  // execa passes any descriptor on, though its types allow only the standard ones.
  const sink = printed as 1;
  const shell = execa(program, words, { ...client.options, cleanup: false, stdout: sink, stderr: sink });
  closeSync(printed);
  try {
    const submitter = shell.pid === undefined ? undefined : host.identify(shell.pid);
    if (submitter === undefined) throw new YakanError('limit-exceeded', causeOf(await shell));
    const { identity, codeReasons, launched } = launch;
    const note = { ...place, bootId: host.bootId, submitter, identity, codeReasons, copies, launched };
    await spool.claim(id, noteLine('slurm', note));
    await emptyOutputFiles(launch.files, launch.outputs);
    shell.stdin.write(script);
    return note;
  } finally {
    shell.stdin.end();
    shell.unref();
  }
}
