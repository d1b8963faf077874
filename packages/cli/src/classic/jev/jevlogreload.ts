import { YakanError } from '@yakan/core-model';
import { askTraps } from '@yakan/service/processes/trap-control.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import {
  chosenTraps,
  commandSite,
  NAMED_TRAP,
  TRAP_OPERAND,
  trapExitCode,
} from './log-traps/trap-commands.ts';
import { readActionFile } from './log-traps/trap-options.ts';

export default defineCommand({
  name: 'jevlogreload',
  group: 'events',
  summary: {
    en: 'Give running log file traps the MARKSTR and ACTDEF that their action files have now',
    ja: '起動中のログファイルトラップに、動作定義ファイルの MARKSTR と ACTDEF を反映します',
  },
  options: NAMED_TRAP,
  operands: TRAP_OPERAND,
  examples: [
    {
      line: 'jevlogreload -a app',
      about: { en: 'After editing its action file', ja: '動作定義ファイルの編集後に反映' },
    },
  ],
  failureExitCode: trapExitCode({ 'bad-file': 4, 'bad-setting': 5 }),
  async run({ options, operands, each, warn }) {
    const site = commandSite(warn);
    await each(
      await chosenTraps(site.home, options.a, operands),
      async ({ id, trap: { actionFile, source } }) => {
        const { layout, rules } = readActionFile(actionFile, { ...site, encoding: source.encoding });
        if (JSON.stringify(layout) !== JSON.stringify(source.layout)) {
          throw new YakanError('bad-file', {
            en: `${actionFile}: FILETYPE, RECTYPE, HEADLINE and HEADSIZE cannot be reloaded. Stop the trap and start it again.`,
            ja: `${actionFile}: FILETYPE、RECTYPE、HEADLINE、HEADSIZE はリロードできません。トラップを再起動してください。`,
          });
        }
        await askTraps(site.home, 'reload', id, rules);
      },
    );
  },
});
