/** Whatever is written, rotated, dropped or restarted, each record and file fires once, or its loss is reported. */
import { mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import { Site, until } from '../agent.fixture.ts';
import { RotatingLogs, schemes } from './logs/rotations.fixture.ts';
import { fileWatch, logTrap, Looker, logWatch, watchTask } from './watches.fixture.ts';

/** `MORE_RUNS=100` tries a hundred times as many cases. */
const MORE = Number(process.env.MORE_RUNS ?? 1);

let site: Site;
let folders = 0;
beforeAll(async () => {
  site = await Site.open();
});
afterAll(() => site.close());

const newFolder = () => site.path(String(++folders));
const writes = fc.constantFrom(1, 2, 60);
const stepsOf = <Step>(step: fc.Arbitrary<Step>, maxLength: number) =>
  fc.array(step, { maxLength, size: 'max' });

it('a log job fires for each record of its own log, once and in order, or says that some are lost', async () => {
  const step = fc.oneof(
    { weight: 5, arbitrary: writes },
    {
      weight: 10,
      arbitrary: fc.constantFrom('rotate', 'rotate', 'look', 'look', 'crash', 'restart', 'outage'),
    },
    { weight: 1, arbitrary: fc.constantFrom('empty', 'delete') },
  );
  const formats = fc.constantFrom('sequential', 'rotated', 'truncated');
  await fc.assert(
    fc.asyncProperty(schemes, formats, stepsOf(step, 16), async (scheme, fileFormat, steps) => {
      const logs = new RotatingLogs(newFolder(), scheme);
      const looker = new Looker(site, watchTask(logWatch([logs.log], { fileFormat })));
      const found: (string | undefined)[] = [];
      const look = async () => found.push(...(await looker.look()).map(({ LFDATA }) => LFDATA));
      await look();
      for (const each of steps) {
        if (typeof each === 'number') logs.write(each);
        else if (each === 'rotate') logs.rotate();
        else if (each === 'look') await look();
        else if (each === 'crash') await looker.crashInLook();
        else if (each === 'restart') await looker.restart();
        else if (each === 'outage') await logs.whileAway(look);
        else {
          // What comes and is destroyed with no look since the log was empty leaves no trace at all.
          logs.write(1);
          await look();
          logs.write(1);
          logs.destroy(each);
        }
      }
      logs.write(1);
      await look();
      await look();
      await looker.close();

      const fired = new Set(found);
      const isExcused = (line: string) => logs.destroyed.has(line) && looker.losses.length > 0;
      expect(found).toEqual(logs.written.filter((line) => fired.has(line) || !isExcused(line)));
      // Nothing proves that a file which was empty, and is gone, is the one that was compressed.
      const mayDoubt =
        scheme.compressedFrom < Infinity && steps.some((each) => /crash|restart/.test(`${each}`));
      if (logs.destroyed.size === 0 && !mayDoubt) expect(looker.losses).toEqual([]);
      expect(looker.blind).toEqual([]);
    }),
    { seed: 15, numRuns: 25 * MORE },
  );
}, 600_000);

it('a log trap issues one event for each record, whether the agent or the manager was away', async () => {
  const step = fc.oneof(writes, fc.constantFrom('rotate', 'rotate', 'restart', 'manager', 'outage'));
  await fc.assert(
    fc.asyncProperty(schemes, stepsOf(step, 10), async (scheme, steps) => {
      const logs = new RotatingLogs(newFolder(), scheme);
      const spoolDir = `${logs.folder}.spool`;
      const { manager } = site;
      manager.events.clear();
      let agent = await site.startAgent({ spoolDir });
      // An agent looks when it starts, and this trap not again for an hour.
      const restart = async () => {
        await agent.stop({ killJobs: false });
        agent = await site.startAgent({ spoolDir });
        await agent.logTraps.list();
      };
      const id = await agent.logTraps.start(logTrap('web', logs.log, { failsWithoutFile: false }));
      for (const each of steps) {
        if (typeof each === 'number') logs.write(each);
        else if (each === 'rotate') logs.rotate();
        else if (each === 'manager') manager.refusesReports = !manager.refusesReports;
        else await (each === 'outage' ? logs.whileAway(restart) : restart());
      }
      logs.write(1);
      manager.refusesReports = false;
      await agent.logTraps.stop(id, true);
      await until(() => readdirSync(`${spoolDir}/log-traps`).length === 0);
      await agent.stop({ killJobs: false });
      expect([...manager.events.values()].map(({ message }) => message)).toEqual(logs.written);
    }),
    { seed: 15, numRuns: 6 * MORE },
  );
}, 600_000);

it('a file job fires once for each file that comes and each that goes, and for no neighbour', async () => {
  const step = fc.constantFrom(
    ...(['come', 'come', 'go', 'look', 'crash', 'outage', 'unreadable', 'replace folder'] as const),
  );
  await fc.assert(
    fc.asyncProperty(stepsOf(step, 14), async (steps) => {
      const folder = newFolder();
      mkdirSync(folder);
      writeFileSync(`${folder}/a-old.csv`, '');
      const changes = ['created', 'deleted'] as const;
      const looker = new Looker(site, watchTask(fileWatch(`${folder}/a-*.csv`, { changes })));
      const [found, expected, present]: string[][] = [[], [], ['a-old.csv']];
      const look = async () =>
        found.push(...(await looker.look()).map(({ FLCOND, FLFNAME }) => `${FLCOND} ${basename(FLFNAME)}`));
      await look();
      for (const [index, each] of steps.entries()) {
        const name = `a-${index}.csv`;
        if (each === 'come') {
          for (const file of [name, `b-${index}.csv`, `${name}.part`])
            writeFileSync(`${folder}/${file}`, name);
          present.push(name);
          expected.push(`c ${name}`);
        } else if (each === 'go' || each === 'replace folder') {
          await look();
          for (const gone of present.splice(0, each === 'go' ? 1 : Infinity)) {
            rmSync(`${folder}/${gone}`);
            expected.push(`d ${gone}`);
          }
          if (each === 'go') continue;
          renameSync(folder, `${folder}.${index}`);
          mkdirSync(folder);
        } else if (each === 'outage') {
          renameSync(folder, `${folder}.away`);
          await look();
          expect(looker.blind).toEqual([`cannot watch ${folder}/: the folder is not there`]);
          renameSync(`${folder}.away`, folder);
        } else if (each === 'unreadable') symlinkSync(name, `${folder}/${name}`);
        else await (each === 'look' ? look() : looker.crashInLook());
      }
      await look();
      expect(found.sort()).toEqual(expected.sort());
    }),
    { seed: 15, numRuns: 10 * MORE },
  );
}, 600_000);
