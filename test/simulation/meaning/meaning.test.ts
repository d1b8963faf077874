import { createTestFolder } from '../../support/folders.ts';
import { linkMeaning } from '../link.js';
import { PROPERTIES } from './broken.ts';
import { MUTATIONS } from './mutations.js';

const SEEDS = 300;

let runSeeds;
beforeAll(async () => {
  runSeeds = await linkMeaning(createTestFolder());
});

it(`keeps every property in ${SEEDS} stories, in which every kind of operation is accepted`, async () => {
  const { failure, seeds, counts } = await runSeeds(1, SEEDS);

  // `npm run simulate -- --of meaning --seed N` tells the story of a failure.
  expect(failure).toBeUndefined();
  expect(seeds).toBe(SEEDS);
  const missing = [
    ...['-a', '-n', '-s', '-t', '-w', '-f', '-p', '-e'].map((option) => `ajsrerun ${option}`),
    ...['normal', 'warning', 'abnormal', 'bypass'].map((status) => `ajschgstat -t ${status}`),
    ...['-p', '-u', '-h', '-r', '-t', '-q', '-xn', '-p ROOT', '-u ROOT'].map((option) => `ajsplan ${option}`),
    ...['Mark as normal and go on', 'Skip in the console', 'ajskill', 'ajsintrpt', 'ajsleave', 'ajsrgimport'],
    ...['add a job', 'remove a job', 'rename a job', 'change st', 'close a day', 'open a day'],
    ...['ajssuspend -C', 'ajsstart', 'restart', 'wrong clock', 'a file comes', 'yakan why'],
  ].filter((what) => !counts[what]);
  expect(missing).toEqual([]);
});

it.each([
  23_519, 23_550, 24_745, 37_506, 37_961, 40_847, 72_759, 73_189, 77_106, 79_808, 79_889, 82_011, 87_572,
  98_302,
])('keeps every property in the rare story %i', async (seed) => {
  expect((await runSeeds(seed, 1)).failure).toBeUndefined();
});

/** A missing rule may break several properties, and a story stops at the first, so it looks for one that breaks this. */
async function firstBreakOf(runMutant, property: string) {
  for (let first = 1; first <= 10 * SEEDS;) {
    const { failure } = await runMutant(first, 10 * SEEDS + 1 - first);
    if (!failure || failure.violation.includes(property)) return failure;
    first = failure.seed + 1;
  }
  return undefined;
}

it.each(Object.keys(MUTATIONS))('notices that the rule "%s" is taken out', async (name) => {
  const runMutant = await linkMeaning(createTestFolder(), MUTATIONS[name]);
  const property = PROPERTIES[MUTATIONS[name][0].property];

  const failure = await firstBreakOf(runMutant, property);

  expect(failure?.violation).toContain(property);
});

it('tells a failing story without the turns that it does not need', async () => {
  const runMutant = await linkMeaning(createTestFolder(), MUTATIONS.owed);
  const { seed } = await firstBreakOf(runMutant, PROPERTIES.green);

  const [short, whole] = [(await runMutant(seed, 1)).trace, (await runSeeds(seed, 1)).trace];

  expect(short.at(-1)).toContain(`Broken: ${PROPERTIES.green}`);
  expect(short.length).toBeLessThan(whole.length);
  expect(whole.at(-1)).not.toContain('Broken');
});
