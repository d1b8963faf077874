/**
 * The shell code that a Slurm job is submitted and run with. The job and the agent meet in a folder
 * of the job's user on a shared file system, which takes the place of Slurm's accounting.
 *
 * Slurm may run a script twice, or accept one without sbatch hearing of it. So the job first makes the
 * link `claim`, which is atomic on NFS too, and an agent that gives a job up makes the same link
 * itself. Whoever comes second has lost: a job runs once at most, and never after it is reported unstarted.
 */
import { shellQuote, shellWords } from '@yakan/core-model';
import type { SlurmTarget } from '@yakan/protocol/agent/protocol.ts';
import type { Launch } from '../../launch/plan-launch.ts';
import type { Host } from '../../supervisor/host.ts';
import { becomeJob, openFiles } from '../../supervisor/supervisor-script.ts';

export interface SlurmPlace {
  /** The job's name in Slurm, by which it is found again. */
  readonly name: string;
  readonly folder: string;
}

export function notesPath(folder: string): string {
  return `${folder}/notes`;
}

/** Prints the new folder's path. */
export function makeFolderScript(parent: string): string {
  return `folder=$(mktemp -d ${shellQuote(`${parent}/.yakan-slurm-XXXXXXXXXX`)}) && : >"$folder/notes" && echo "$folder"`;
}

/** Prints who has the claim: `job` or `agent`. */
export function giveUpScript(folder: string): string {
  return `cd ${shellQuote(folder)} && { ln -s agent claim 2>/dev/null; readlink claim; }`;
}

/** One compound command, so that nothing of it runs if the agent dies while sending it. */
export function submitScript(host: Host, launch: Launch, target: SlurmTarget, place: SlurmPlace): string {
  // Of an option that is given twice, sbatch takes the later.
  const sbatch = [
    'sbatch',
    ...target.options,
    '--parsable',
    '--no-requeue',
    `--job-name=${place.name}`,
    `--partition=${target.partition}`,
    `--chdir=${place.folder}`,
    '--output=stdout',
    '--error=stderr',
    '--open-mode=append',
  ];
  return `{
echo taken || exit
id=$(printf %s ${shellQuote(batchScript(host, launch, place.folder))} | ${shellWords(sbatch)}) && echo "submitted \${id%%;*}"
}
`;
}

/** Slurm ends a job with SIGTERM, and the trap keeps that from being noted as the job's own exit. */
function batchScript(host: Host, launch: Launch, folder: string): string {
  return `#!/bin/sh
{
cd ${shellQuote(folder)} && ln -s job claim 2>/dev/null || exit 1
trap 'exit 143' TERM
yakan_note() { echo "$*" >>${shellQuote(notesPath(folder))}; }
(
${openFiles(launch)} || { yakan_note refused files; exit 1; }
yakan_note started "$(date +%s%3N)"
${becomeJob(host, new Map(), launch, [])}
)
yakan_code=$?
yakan_note exit "$yakan_code" "$(date +%s%3N)"
exit "$yakan_code"
}
`;
}
