import type { Dice } from './world/dice.ts';
import { START } from './world/machine.ts';

export const WORST_NORMAL_CODE = 60;
export const REMOTE_HOST = 'worker';
/** The times of a scheduled jobnet's two rules. */
export const DUE_TIMES = [START + 3000, START + 63_000];

export interface Job {
  readonly name: string;
  readonly after: readonly string[];
  readonly isRemote: boolean;
  readonly retries: boolean;
}

export interface Jobnet {
  readonly service: string;
  readonly path: string;
  readonly jobs: readonly Job[];
  readonly registration: 'planned' | 'fixed' | undefined;
  readonly keeps: number;
}

/** What one seed has to run, and on what. */
export interface Estate {
  readonly managers: readonly string[];
  readonly services: readonly string[];
  readonly hasRemoteHost: boolean;
  readonly maxJobs: number;
  readonly jobnets: readonly Jobnet[];
  /** How long the faults go on. */
  readonly stormMs: number;
}

export function drawEstate(dice: Dice): Estate {
  // Many short nights find more than a few long ones.
  const isLarge = dice.chance(0.15);
  const services = isLarge && dice.chance(0.5) ? ['AJSROOT1', 'AJSROOT2'] : ['AJSROOT1'];
  const hasRemoteHost = dice.chance(0.5);
  const jobnet = (path: string, service: string, registration?: Jobnet['registration']): Jobnet => {
    const names = ['a', 'b', 'c', 'd'].slice(0, dice.between(1, isLarge ? 4 : 2));
    const jobs = names.map((name, index) => ({
      name,
      after: names.slice(0, index).filter(() => dice.chance(0.5)),
      isRemote: hasRemoteHost && dice.chance(0.6),
      retries: dice.chance(0.2),
    }));
    return { service, path, jobs, registration, keeps: dice.pick([1, 99, 99]) };
  };
  const onDemand = jobnet('/on-demand', services[0]);
  const nightly = jobnet('/nightly', services.at(-1), dice.pick(['planned', 'fixed']));
  return {
    managers: dice.chance(0.5) ? ['first', 'second'] : ['first'],
    services,
    hasRemoteHost,
    maxJobs: dice.between(1, 3),
    jobnets: isLarge ? [onDemand, nightly] : [dice.pick([onDemand, nightly])],
    stormMs: dice.between(4000, isLarge ? 30_000 : 8000),
  };
}

export function definitionOf({ path, jobs, registration, keeps }: Jobnet): string {
  const rules = registration ? 'sd=1,2027/05/10; st=1,3:00; sd=2,2027/05/10; st=2,3:01;' : '';
  const members = jobs.map(({ name, after, isRemote, retries }) =>
    [
      `el=${name},j,+0+0;`,
      ...after.map((before) => `ar=(f=${before},t=${name},seq);`),
      `unit=${name},,,; { ty=j; te="work"; tho=${WORST_NORMAL_CODE};`,
      isRemote ? `ex="${REMOTE_HOST}";` : '',
      retries ? 'abr=y; rec=1; rei=1;' : '',
      '}',
    ].join(' '),
  );
  return `unit=${path.slice(1)},,,; { ty=n; ml=${keeps}; ${rules}\n${members.join('\n')}\n}\n`;
}
