import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, shellJob } from '../support/definitions.ts';
import { FLOW, HIGHEST_WARNING, JOB_NAMES, PLANNED } from './history.ts';

/**
 * The code and the length come from the process ID, so only the job knows them, and a second start
 * would not give the same. One job in twenty outlasts a restart. An append of one line is atomic.
 */
const SCRIPT = `#!/bin/sh
who="$AJSEXECID $1 \${AJSJOBNAME##*/} $$"
echo "start $who" >>"\${0%/*}/marks"
echo "$who"
if [ $(($$ % 20)) = 0 ]; then sleep 1.5; else sleep 0.$(($$ % 3))$(($$ % 7)); fi
code=$(($$ * 37 % 101))
echo "end $who $code" >>"\${0%/*}/marks"
exit $code
`;

/** The definitions of a trial, whose jobs append to one file. */
export class Jobnets {
  readonly marksFile: string;
  private readonly script: string;

  /** `agents` are taken in turn by the jobs of each jobnet. */
  constructor(
    dir: string,
    private readonly agents: readonly string[],
  ) {
    this.marksFile = join(dir, 'marks');
    this.script = join(dir, 'job');
    writeFileSync(this.marksFile, '');
    writeFileSync(this.script, SCRIPT, { mode: 0o755 });
  }

  immediate(name: string): string {
    return this.diamond(name, '?AJS2ENTRY?');
  }

  /** One rule for each time, in UTC. */
  planned(name: string, times: readonly number[]): string {
    const rules = times.flatMap((time, index) => {
      const [date, clock] = new Date(time).toISOString().replaceAll('-', '/').slice(0, 16).split('T');
      return [`sd=${index + 1},${date}`, `st=${index + 1},${clock}`];
    });
    return this.diamond(name, PLANNED, ...rules);
  }

  private diamond(name: string, entry: string, ...keys: string[]): string {
    const jobs = JOB_NAMES.map((job, index) => {
      const agent = `ex="${this.agents[index % this.agents.length]}"`;
      return shellJob(job, `exec ${this.script} ${entry}`, 'wth=0', `tho=${HIGHEST_WARNING}`, agent);
    });
    const relations = JOB_NAMES.flatMap((job) => FLOW[job].map((before) => `${before}>${job}`));
    return net(name, 'rg=999', 'pr=3', 'ms=mlt', 'mp=y', ...keys, ...relations, ...jobs);
  }
}
