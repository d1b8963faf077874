import { isWithin, type Message } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { readTextFile } from '../../files/text-file.ts';
import { say } from '../../terminal/language.ts';
import { printNote } from '../../terminal/output.ts';
import { FAILURES } from '../framework/failure-table.ts';
import { noRunToCome } from './registration/enter.ts';
import { parseRegistrationFile } from './registration/registration-file.ts';
import { noEffect, UNDOCUMENTED } from './registration/undocumented-option.ts';

/** JP1's ID for a name that the file does not hold. */
const NOT_IN_FILE_ID = 'KAVS4823-E';
const MOST_NAMES = 1000;

export default defineCommand({
  name: 'ajsrgimport',
  group: 'transfer',
  summary: { en: 'Register again what ajsrgexport saved', ja: 'ajsrgexport で保存した実行登録を復元します' },
  options: {
    ...sharedOptions('F'),
    f: {
      about: { en: 'Leave out the runs whose time has passed', ja: '開始時刻を過ぎている予定は実行しません' },
    },
    h: {
      about: { en: 'Hold the first generation of each jobnet', ja: '各ジョブネットの最初の世代を保留します' },
    },
    c: UNDOCUMENTED,
    u: {
      value: nonEmpty('unit'),
      repeatable: MOST_NAMES,
      about: {
        en: 'Only this root jobnet, or those in this job group',
        ja: 'このルートジョブネット、またはこのジョブグループの配下だけを対象にします',
      },
    },
    o: {
      value: nonEmpty('unit'),
      repeatable: MOST_NAMES,
      about: {
        en: 'Leave out this root jobnet or job group',
        ja: 'このルートジョブネットまたはジョブグループを対象から外します',
      },
    },
    i: { value: nonEmpty('file'), required: true, about: { en: 'The file to read', ja: '読み込むファイル' } },
  },
  examples: [
    {
      line: 'ajsrgimport -f -u /grp -i registrations.txt',
      about: {
        en: 'The registrations of one group, from their next times on',
        ja: '1 つのジョブグループの実行登録を、次回の予定から復元します',
      },
    },
  ],
  async run({ options, client, service, each, settle, unitNamed, warn }) {
    if (options.c) warn(noEffect('-c'));
    const saved = parseRegistrationFile(await readTextFile(options.i));
    const [wanted, unwanted] = [options.u, options.o].map((names) =>
      names.map((name) => unitNamed(name).unit),
    ) as [string[], string[]];
    const isInFile = (name: string): boolean => saved.some(({ unit }) => isWithin(unit, name));
    for (const name of [...wanted, ...unwanted].filter((each) => !isInFile(each))) {
      printNote(`${NOT_IN_FILE_ID} ${say(notInFile(name, options.i))}`);
      process.exitCode = FAILURES['unit-not-found'].exitCode;
    }
    // A mistyped -o would let through the very jobnet that was to be left out.
    if (!unwanted.every(isInFile)) return;
    if (saved.length === 0)
      warn({ en: `${options.i} holds no registration.`, ja: `${options.i} に実行登録がありません。` });

    const isAmong = (names: readonly string[], unit: string): boolean =>
      names.some((name) => isWithin(unit, name));
    const chosen = saved.filter(
      ({ unit }) => (wanted.length === 0 || isAmong(wanted, unit)) && !isAmong(unwanted, unit),
    );
    const withRuns = new Set<string>();
    await each(chosen, async (registration) => {
      const holdFirst = options.h && !withRuns.has(registration.unit);
      const outcomes = await client.call('registrations/enter', {
        service,
        settled: [],
        ...registration,
        skipPast: options.f,
        holdFirst,
      });
      for (const { path, execIds, noPlan, notes } of settle(outcomes)) {
        notes?.forEach(warn);
        if (noPlan) warn(noRunToCome(path, noPlan));
        else if (execIds.length > 0) withRuns.add(path);
      }
    });
  },
});

function notInFile(name: string, file: string): Message {
  return {
    en: `${file} holds no registration for ${name}.`,
    ja: `${file} に ${name} の実行登録はありません。`,
  };
}
