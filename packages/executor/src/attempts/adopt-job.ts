import { pause } from '@yakan/system/retry/retry.ts';
import { Notes } from '../spool/record.ts';
import { isAlive } from '../supervisor/host.ts';
import { now } from '../time.ts';
import type { AgentParts, Attempt, End } from './attempt.ts';
import { JobWatch } from './job-watch.ts';
import { lost } from './outcomes.ts';
import { followSlurmJob } from './slurm/follow-job.ts';

/** An earlier agent's supervisor cannot speak to this one, so its record is read again and again. */
const READ_INTERVAL_MS = 50;

/**
 * Follows an attempt that an earlier agent left in the spool. Gives nothing if it is left to the next
 * agent, or if it certainly never started: the manager then dispatches it again.
 */
export async function adoptJob(parts: AgentParts, attempt: Attempt): Promise<End | undefined> {
  const { host, spool } = parts;
  const { id } = attempt;
  const found = new Notes().add(spool.read(id).text);
  const report = found.report();
  if (report !== undefined) return report;
  if (!spool.isClaimed(id) && !found.has('taken')) {
    spool.release(id);
    return undefined;
  }
  const inSlurm = found.slurm();
  if (inSlurm !== undefined) return followSlurmJob(parts, attempt, inSlurm);
  const launch = found.launch();
  if (launch === undefined) return { outcome: lost('no-record') };

  const sameBoot = launch.bootId === host.bootId;
  const watch = new JobWatch(parts, attempt, launch);
  try {
    while (!attempt.leave.aborted) {
      // With its agent gone, a supervisor ends with its job. Seen gone first, it has written all it will.
      const supervised = sameBoot && isAlive(host, launch.supervisor);
      const { text, writtenAt } = spool.read(id);
      watch.hear(text);
      if (supervised) {
        await pause(READ_INTERVAL_MS, attempt.leave);
        continue;
      }
      if (watch.notes.has('exit')) return await watch.conclude(writtenAt);
      // After a reboot, a missing note proves nothing: it may just not have reached the disk.
      if (!sameBoot || watch.notes.has('taken')) return await watch.conclude(now());
      spool.release(id);
      break;
    }
    return undefined;
  } finally {
    await watch.close();
  }
}
