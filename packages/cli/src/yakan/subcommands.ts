import type { Message } from '@yakan/core-model';
import type { Subcommand } from '../arguments/subcommand.ts';
import { actionsCommand } from './actions/actions-command.ts';
import { alertCommand } from './actions/alert-command.ts';
import { agentCommand, certificateCommand } from './agents/agent-commands.ts';
import { poolCommand } from './agents/pool-commands.ts';
import { assessCommand } from './assess/assess-command.ts';
import { auditCommand } from './audit/audit-command.ts';
import { backupCommand, restoreCommand } from './backup/backup-commands.ts';
import { applyCommand, diffCommand, formatCommand, rewriteCommand } from './changes/change-commands.ts';
import { checkCommand } from './check/check-command.ts';
import { completeCommand, completionCommand } from './completion/completion-command.ts';
import { doctorCommand } from './doctor/doctor-command.ts';
import { eventsCommand } from './events/events-command.ts';
import { graphCommand } from './graph/graph-command.ts';
import { historyCommand } from './history/history-command.ts';
import { holidaysCommand } from './holidays/holidays-command.ts';
import { linkCommand } from './link/link-command.ts';
import { mappingCommand } from './mapping/mapping-command.ts';
import { peerCommand } from './peers/peer-command.ts';
import { queueCommand } from './queues/queue-command.ts';
import { rehearseCommand } from './rehearsal/rehearse-command.ts';
import { logsCommand, runCommand, watchCommand } from './runs/run-commands.ts';
import { findCommand, impactCommand } from './search/search-commands.ts';
import { keyCommand } from './secrets/key-command.ts';
import {
  hostCommand,
  serveCommand,
  startCommand,
  statusCommand,
  stopCommand,
} from './service/service-commands.ts';
import { snmpCommand } from './snmp/snmp-command.ts';
import { consoleCommand } from './users/console-command.ts';
import { loginCommand, tokenCommand } from './users/token-commands.ts';
import { userCommand } from './users/user-commands.ts';
import { whyCommand } from './why/why-command.ts';
import { workbookCommand } from './workbook/workbook-command.ts';

/** In the order of the help. */
export const SUBCOMMAND_GROUPS: readonly { title: Message; commands: readonly Subcommand[] }[] = [
  {
    title: { en: 'Check and rehearse', ja: '検査とリハーサル' },
    commands: [checkCommand, assessCommand, runCommand, rehearseCommand, whyCommand],
  },
  {
    title: { en: 'Work on definitions', ja: '定義の管理' },
    commands: [
      workbookCommand,
      diffCommand,
      applyCommand,
      formatCommand,
      rewriteCommand,
      graphCommand,
      impactCommand,
      findCommand,
      holidaysCommand,
    ],
  },
  {
    title: { en: 'Run the service', ja: 'サービスの運用' },
    commands: [
      startCommand,
      serveCommand,
      stopCommand,
      statusCommand,
      consoleCommand,
      doctorCommand,
      backupCommand,
      restoreCommand,
      hostCommand,
    ],
  },
  {
    title: { en: 'Follow runs', ja: '実行状況の確認' },
    commands: [watchCommand, logsCommand, historyCommand],
  },
  {
    title: { en: 'Events and alerts', ja: 'イベントとアラート' },
    commands: [eventsCommand, alertCommand, actionsCommand, snmpCommand],
  },
  {
    title: { en: 'Agents and other managers', ja: 'エージェントと他のマネージャー' },
    commands: [agentCommand, poolCommand, queueCommand, peerCommand],
  },
  {
    title: { en: 'Users and security', ja: 'ユーザーとセキュリティ' },
    commands: [
      loginCommand,
      userCommand,
      tokenCommand,
      mappingCommand,
      auditCommand,
      keyCommand,
      certificateCommand,
    ],
  },
  {
    title: { en: 'Set up the shell', ja: 'シェルの設定' },
    commands: [linkCommand, completionCommand, completeCommand],
  },
];
