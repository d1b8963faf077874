export interface Candidate {
  readonly id: number;
  readonly priority: number;
  readonly jobs: number;
  readonly maxJobs: number;
}

/** Among members with a free slot, the highest priority wins, then the lowest usage, then the one added last. */
export function chooseMember<Member extends Candidate>(members: readonly Member[]): Member | undefined {
  return members
    .filter(({ jobs, maxJobs }) => jobs < maxJobs)
    .sort((a, b) => b.priority - a.priority || a.jobs * b.maxJobs - b.jobs * a.maxJobs || b.id - a.id)[0];
}
