import { AGENT_SETTINGS } from '@yakan/executor/settings';
import { RETENTION_SETTINGS, SNMP_SETTINGS } from '@yakan/server/settings';
import { COMMAND_SETTINGS } from './parts/commands.ts';
import { ENGINE_SETTINGS, LOCAL_AGENT_SETTINGS } from './parts/engine.ts';
import { MAIL_SETTINGS } from './parts/mail.ts';
import { LOG_SETTINGS, MANAGER_SETTINGS } from './parts/manager.ts';

const SETTINGS = {
  ...MANAGER_SETTINGS,
  ...COMMAND_SETTINGS,
  ...ENGINE_SETTINGS,
  ...LOCAL_AGENT_SETTINGS,
  ...AGENT_SETTINGS,
  ...LOG_SETTINGS,
  ...RETENTION_SETTINGS,
  ...MAIL_SETTINGS,
  ...SNMP_SETTINGS,
};

/** The settings of every part. Classic commands load this file at the first call, which most never make. */
export function settingTable(): typeof SETTINGS {
  return SETTINGS;
}
