import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { readStartupFile } from './log-traps/startup-file.ts';
import {
  chosenTraps,
  commandSite,
  NAMED_TRAP,
  TRAP_OPERAND,
  trapExitCode,
} from './log-traps/trap-commands.ts';

export default defineCommand({
  name: 'jevlogstat',
  group: 'events',
  summary: { en: 'Show the log file traps that are running', ja: '起動中のログファイルトラップを表示します' },
  options: { ...NAMED_TRAP, ...sharedOptions('json') },
  operands: TRAP_OPERAND,
  examples: [
    {
      line: 'jevlogstat ALL',
      about: { en: 'List them, and check jevlog_start.conf', ja: '一覧を表示し、jevlog_start.conf を検査' },
    },
  ],
  failureExitCode: trapExitCode(),
  async run({ options, operands, warn }) {
    const site = commandSite(() => undefined);
    if (operands[0] === 'ALL') for (const { text } of readStartupFile(site).faults) warn(text);
    const chosen = await chosenTraps(site.home, options.a, operands);
    for (const { trouble } of chosen) if (trouble) warn(trouble);
    if (!options.json) {
      printLines(chosen.map(({ id, trap }) => (trap.name === undefined ? String(id) : `${id}:${trap.name}`)));
      return;
    }
    const traps = chosen.map(({ id, trap: { name = null, actionFile, source }, unsent, trouble }) => ({
      id,
      name,
      actionFile,
      files: source.files,
      unsentEvents: unsent,
      trouble: trouble ? say(trouble) : null,
    }));
    printJson({ traps });
  },
});
