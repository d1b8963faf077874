/** The long trials: `npm run test:faults -- --kills 1000 --seed 1`. Exits 1 if the promise was broken. */
import { randomInt } from 'node:crypto';
import { cpSync, existsSync, mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { testRunDir } from '../support/folders.ts';
import setUp from '../support/global-setup.ts';
import tearDown from '../support/global-teardown.ts';
import { figuresOf, type Tally } from './figures.ts';
import { HOST_FAULTS, OneHost } from './one-host.ts';
import { PAIR_FAULTS } from './pair-faults.ts';
import { drawFaults, type Fault, type FaultMix, runTrial, type Site } from './trial.ts';
import { TwoManagers } from './two-managers.ts';

/** Its faults take several times as long. */
const TWO_MANAGERS_SHARE = 0.15;

const { kills, seed, only } = new Command('npm run test:faults --')
  .option('--kills <count>', 'how many processes to kill, at least', wholeNumber, 1000)
  .option('--seed <number>', 'decides the faults and their order', wholeNumber, randomInt(1_000_000))
  .addOption(new Option('--only <trial>', 'leave the other out').choices(['one-host', 'two-managers']))
  .parse()
  .opts<{ kills: number; seed: number; only?: string }>();

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(text);
}

// The services run in the background, and must be stopped in order.
let isInterrupted = false;
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (isInterrupted = true));

async function passes<Kind extends Fault>(
  name: string,
  open: () => Promise<Site<Kind>>,
  mix: FaultMix<Kind>,
  share: number,
): Promise<boolean> {
  if ((only ?? name) !== name || isInterrupted) return true;
  const wanted = only ? kills : Math.ceil(kills * share);
  const goOn = (fault: Kind, { killCount }: Tally) => {
    if (killCount >= wanted || isInterrupted) return false;
    console.error(`${new Date().toISOString()} ${name} ${killCount}/${wanted} ${JSON.stringify(fault)}`);
    return true;
  };
  const beganAt = performance.now();
  try {
    const result = await runTrial(await open(), drawFaults(mix, seed), goOn);
    console.log(`${name}, seed ${seed}, ${Math.round((performance.now() - beganAt) / 1000)} s`);
    console.log(figuresOf(result));
    for (const { kind, detail } of result.violations) console.log(`${kind}: ${detail}`);
    return result.violations.length === 0;
  } catch (error) {
    console.log(`${name}, seed ${seed}: the service did not get over the last fault.`, error);
    return false;
  }
}

function keepEvidence(): void {
  const kept = mkdtempSync(join(tmpdir(), 'yakan-faults-'));
  for (const folder of readdirSync(testRunDir())) {
    for (const part of ['marks', 'home/log', 'home/spool/attempts'].map((name) => join(folder, name)))
      if (existsSync(join(testRunDir(), part)))
        cpSync(join(testRunDir(), part), join(kept, part), { recursive: true });
  }
  console.log(`The logs and the jobs' marks are in ${kept}.`);
}

setUp();
try {
  const results = [
    await passes('one-host', OneHost.open, HOST_FAULTS, 1 - TWO_MANAGERS_SHARE),
    await passes('two-managers', TwoManagers.open, PAIR_FAULTS, TWO_MANAGERS_SHARE),
  ];
  if (results.includes(false)) keepEvidence();
  if (results.includes(false) || isInterrupted) process.exitCode = 1;
} finally {
  await tearDown();
}
