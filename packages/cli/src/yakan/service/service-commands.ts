import type { HostedRole } from '@yakan/service/home/roles.ts';
import { Argument } from 'commander';
import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';

export const startCommand: Subcommand = {
  name: 'start',
  summary: { en: 'Start the service in the background', ja: 'サービスをバックグラウンドで起動します' },
  declare(command) {
    command.action(async () => {
      const { startService } = await import('@yakan/service/processes/start-service.ts');
      const { noteLockedSecrets, printStarted } = await import('../../terminal/print-service.ts');
      const result = await startService();
      printStarted(result);
      await noteLockedSecrets(result.status);
    });
  },
};

export const serveCommand: Subcommand = {
  name: 'serve',
  summary: {
    en: 'Run the service in the foreground, for systemd and containers',
    ja: 'サービスをフォアグラウンドで実行します（systemd やコンテナ向け）',
  },
  declare(command) {
    command.action(async () => {
      const { serve } = await import('./serve.ts');
      await serve();
    });
  },
};

export const stopCommand: Subcommand = {
  name: 'stop',
  summary: {
    en: 'Stop the service; running jobs go on',
    ja: 'サービスを停止します（実行中のジョブは続行します）',
  },
  declare(command) {
    command.action(async () => {
      const { stopService } = await import('@yakan/service/processes/stop-service.ts');
      const { printStopped } = await import('../../terminal/print-service.ts');
      printStopped(await stopService());
    });
  },
};

export const statusCommand: Subcommand = {
  name: 'status',
  summary: { en: 'Show whether the service is running', ja: 'サービスの状態を表示します' },
  declare(command) {
    command.addOption(jsonOption()).action(async ({ json }: { json?: true }) => {
      const { serviceStatus } = await import('@yakan/service/processes/service-status.ts');
      const { printStatus, printStatusJson } = await import('../../terminal/print-service.ts');
      const status = await serviceStatus();
      (json ? printStatusJson : printStatus)(status);
      if (!status.running) process.exitCode = 1;
      const { warnOfCalendars } = await import('../holidays/warn-of-calendars.ts');
      await warnOfCalendars(status);
    });
  },
};

export const hostCommand: Subcommand = {
  name: 'host',
  summary: {
    en: 'A process of the service; `yakan start` runs this',
    ja: 'サービスのプロセスです（`yakan start` が実行します）',
  },
  hidden: true,
  declare(command) {
    command
      .addArgument(new Argument('<role>').choices(['manager', 'agent']))
      .action(async (role: HostedRole) => {
        const { hostRole } = await import('./host-role.ts');
        await hostRole(role);
      });
  },
};
