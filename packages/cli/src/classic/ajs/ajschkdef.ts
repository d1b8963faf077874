import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { lockHolders, tryLock } from '@yakan/system/locks/lock.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { ITEM_OPTIONS, itemsOf, resultLines } from './definitions/precheck-result.ts';
import { noEffect, UNDOCUMENTED } from './registration/undocumented-option.ts';

const LOCK = 'ajschkdef';
const RESULT_FILE = 'ajscheckfile.txt';

export default defineCommand({
  name: 'ajschkdef',
  group: 'definitions',
  summary: {
    en: 'Check that defined units could run: their order, agents, users and files. Starts no job',
    ja: '定義済みのユニットの実行順序、エージェント、ユーザー、ファイルを事前にチェックします。ジョブは起動しません',
  },
  notes: [
    {
      en: 'Without an item option, everything is checked. All that is inside the units is checked too. One check runs at a time in a home.',
      ja: 'チェック項目を省略すると、すべての項目をチェックします。配下のユニットも対象です。同時に実行できるのはホームごとに 1 つです。',
    },
    {
      en: 'It exits 1 if it found errors, and 2 if it found none but could not check something, such as an agent that is not connected.',
      ja: 'エラーを検出すると 1、エラーはないがチェックできなかったもの（未接続のエージェントなど）があると 2 で終了します。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    s: {
      about: {
        en: 'Check, and wait for the result (the default)',
        ja: 'チェックを実行し、終了を待ちます（デフォルト）',
      },
    },
    a: {
      about: {
        en: 'Print run if a check is going on, else stop',
        ja: 'チェック中なら run、そうでなければ stop を出力します',
      },
    },
    ...ITEM_OPTIONS,
    p: { ...UNDOCUMENTED, value: nonEmpty('agent-profile') },
    e: { ...UNDOCUMENTED, value: nonEmpty('attribute-profile') },
    u: {
      value: nonEmpty('user'),
      about: {
        en: 'The JP1 user who will register the jobnets (default: you)',
        ja: '実行登録する JP1 ユーザー（省略時は自分）',
      },
    },
    o: {
      value: nonEmpty('file'),
      about: {
        en: `The result file (default: ${RESULT_FILE} in the home's log folder)`,
        ja: `結果ファイル（省略時はホームのログフォルダーの ${RESULT_FILE}）`,
      },
    },
    ...sharedOptions('R', 'L', 'T', 'N', 'J', 'json'),
  },
  exclusive: [['s', 'a']],
  operands: { ...UNITS, count: 'any' },
  examples: [
    {
      line: 'ajschkdef -u jp1ope -o check.txt /accounts',
      about: {
        en: 'Check everything that jp1ope is to register',
        ja: 'jp1ope が実行登録するユニットをチェックします',
      },
    },
  ],
  async run({ options, operands, client, eachUnit, warn }) {
    const home = resolveHome(process.env);
    if (options.a) {
      const state = lockHolders(home.runDir, LOCK).length > 0 ? 'run' : 'stop';
      if (options.json) printJson({ state });
      else printLines([state]);
      return;
    }
    if (operands.length === 0) {
      throw new YakanError('bad-argument', {
        en: 'Name the units to check.',
        ja: 'チェックするユニットを指定してください。',
      });
    }
    for (const option of ['p', 'e'] as const) if (options[option] !== undefined) warn(noEffect(`-${option}`));

    await writingTo(home.dir, () => {
      for (const dir of [home.runDir, home.logDir]) mkdirSync(dir, { recursive: true, mode: 0o700 });
    });
    const release = tryLock(home.runDir, LOCK);
    if (!release) {
      throw new YakanError('wrong-state', {
        en: 'Another pre-check is going on. Wait until ajschkdef -a prints stop.',
        ja: '別の事前チェックを実行中です。ajschkdef -a が stop を出力するまでお待ちください。',
      });
    }
    try {
      const [startedAt, items] = [new Date(), itemsOf(options)];
      const results = await eachUnit((target) =>
        client.call('units/precheck', { ...target, items, user: options.u }),
      );
      // A result for some of the operands would pass for that of all.
      if (results.length < operands.length) return;
      const units = results.reduce((sum, result) => sum + result.units, 0);
      if (units === 0) {
        throw new YakanError('unit-not-found', {
          en: 'The options select no unit, so nothing was checked.',
          ja: '条件に合うユニットがないため、何もチェックしませんでした。',
        });
      }
      const findings = results.flatMap((result) => result.findings);
      const errors = findings.filter(({ result }) => result === 'error').length;
      const notChecked = findings.length - errors;
      const file = options.o ?? join(home.logDir, RESULT_FILE);
      const lines = await resultLines({ operands, items, results, units, errors, notChecked, startedAt });
      await writingTo(file, () => writeWholeFile(file, `${lines.join('\n')}\n`));

      if (findings.length > 0) process.exitCode = errors > 0 ? 1 : 2;
      if (options.json)
        printJson({
          units,
          errors,
          notChecked,
          findings: findings.map((each) => ({ ...each, message: say(each.message) })),
        });
      else if (findings.length > 0)
        printNote(
          say({
            en: `Errors: ${errors}. Not checked: ${notChecked}. See ${file}`,
            ja: `エラー ${errors} 件、未チェック ${notChecked} 件です。${file} を参照してください。`,
          }),
        );
    } finally {
      release();
    }
  },
});
