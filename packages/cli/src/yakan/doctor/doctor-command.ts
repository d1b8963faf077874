import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';

export const doctorCommand: Subcommand = {
  name: 'doctor',
  summary: {
    en: 'Check the database, disks, clocks, agents, calendars and runs, and say what to do',
    ja: 'データベース、ディスク、時刻、エージェント、カレンダー、実行中の世代を点検し、対処を示します',
  },
  failureExitCode: 3,
  declare(command) {
    command.addOption(jsonOption()).action(async ({ json }: { json?: true }) => {
      const { doctor } = await import('./doctor.ts');
      process.exitCode = await doctor(json ?? false);
    });
  },
};
