import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { choice, nonEmpty } from '../../arguments/values.ts';
import { printLines } from '../../terminal/output.ts';
import { registrationLines } from './registration/registration-file.ts';
import { noEffect, UNDOCUMENTED } from './registration/undocumented-option.ts';

const METHODS = { s: 'planned', f: 'fixed' } as const;

export default defineCommand({
  name: 'ajsrgexport',
  group: 'transfer',
  summary: {
    en: 'Save planned and fixed registrations, for ajsrgimport',
    ja: '計画実行登録と確定実行登録の状態を、ajsrgimport 用に保存します',
  },
  options: {
    ...sharedOptions('F', 'R'),
    e: {
      value: choice('s', 'f'),
      about: {
        en: 'Only planned (s) or only fixed (f) registrations',
        ja: '計画実行登録（s）だけ、または確定実行登録（f）だけを対象にします',
      },
    },
    o: {
      value: nonEmpty('file'),
      about: {
        en: 'The file to write (default: standard output)',
        ja: '出力先のファイル（省略時は標準出力）',
      },
    },
    m: UNDOCUMENTED,
  },
  operands: UNITS,
  examples: [
    {
      line: 'ajsrgexport -R -o registrations.txt /',
      about: { en: 'Every registration of the service', ja: 'サービス内のすべての実行登録を保存します' },
    },
  ],
  async run({ options, operands, client, eachUnit, warn }) {
    if (options.m) warn(noEffect('-m'));
    const method = options.e && METHODS[options.e];
    const saved = new Set<string>();
    const services = new Set<string>();
    const parts = await eachUnit(async (target) => {
      const { exportedAt, host, service, registrations, warnings } = await client.call(
        'registrations/export',
        { ...target, method },
      );
      warnings.forEach(warn);
      if (registrations.length === 0) {
        warn({
          en: `${target.unit} has no registration to save.`,
          ja: `${target.unit} には保存する実行登録がありません。`,
        });
      }
      // Operands may overlap.
      const fresh = registrations.filter(({ unit }) => !saved.has(`${service}:${unit}`));
      for (const { unit } of fresh) saved.add(`${service}:${unit}`);
      const header = services.has(service)
        ? []
        : [`# Exported: ${exportedAt}`, `# Host: ${host}`, `# Service: ${service}`];
      services.add(service);
      return [...header, ...fresh.flatMap(registrationLines)];
    });
    // A file with a part missing would pass for a complete one, and take the place of the last good one.
    if (parts.length < operands.length) return;
    const { o: file } = options;
    if (file === undefined) printLines(parts.flat());
    else await writingTo(file, () => writeWholeFile(file, `${parts.flat().join('\n')}\n`));
  },
});
