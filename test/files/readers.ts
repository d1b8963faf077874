// Every reader of a user's text file. A row puts one under the tests of variants and limits, and the fuzzer.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  definitionIn,
  located,
  readAgentFile,
} from '../../packages/cli/src/classic/ajs/agents/agent-file.ts';
import { readCalendarFile } from '../../packages/cli/src/classic/ajs/calendar/calendar-entries.ts';
import { parseRegistrationFile } from '../../packages/cli/src/classic/ajs/registration/registration-file.ts';
import { parseScheduleFile } from '../../packages/cli/src/classic/ajs/registration/schedule-file.ts';
import { readItems } from '../../packages/cli/src/classic/jev/events/event-csv.ts';
import { readStartupFile } from '../../packages/cli/src/classic/jev/log-traps/startup-file.ts';
import { readActionFile } from '../../packages/cli/src/classic/jev/log-traps/trap-options.ts';
import { readDefinitionFiles } from '../../packages/cli/src/files/definition-files.ts';
import { readFilter } from '../../packages/cli/src/files/event-filter.ts';
import { readTextFile } from '../../packages/cli/src/files/text-file.ts';
import { readMappingRules } from '../../packages/cli/src/yakan/changes/mapping-file.ts';
import { errorText, YakanError } from '../../packages/core-model/src/index.ts';
import { csvHolidays } from '../../packages/definition-tools/src/holidays/csv-holidays.ts';
import { icalHolidays } from '../../packages/definition-tools/src/holidays/ical-holidays.ts';
import { faultsError, parseActionFile } from '../../packages/events/src/index.ts';
import { confLines } from '../../packages/events/src/snmp/conf-lines.ts';
import { parseGatewayConf } from '../../packages/events/src/snmp/gateway-conf.ts';
import { OWN_FILES } from '../../packages/executor/src/files/files.ts';
import { parseConnectionFile } from '../../packages/executor/src/jobs/http/connection-file.ts';
import { FILE_LIMITS } from '../../packages/executor/src/jobs/http/file-limits.ts';
import { prepareRequest } from '../../packages/executor/src/jobs/http/request.ts';
import { step } from '../../packages/executor/src/jobs/http/return-codes.ts';
import { readInput } from '../../packages/executor/src/jobs/input-files.ts';
import { readMailContent } from '../../packages/executor/src/jobs/mail/mail-content.ts';
import { readEnvironmentFile } from '../../packages/executor/src/launch/job-environment.ts';
import { parseMappingFile } from '../../packages/protocol/src/agent/user-mapping.ts';
import { conversionOf, readTexts } from '../../packages/server/src/events/snmp/conversion-files.ts';
import { homeAt } from '../../packages/service/src/home/home.ts';
import { readPemFile } from '../../packages/service/src/settings/pem-file.ts';
import { readSettings } from '../../packages/service/src/settings/settings.ts';
import { readSettingsFile } from '../../packages/system/src/files/settings-file.ts';
import * as samples from './samples.ts';

export interface Reader {
  /** The name of the file, which has a folder to itself. */
  readonly file: string;
  /** With the marks that `variants.ts` explains. */
  readonly sample: string;
  /** What the file means. It throws what a user would be told. */
  readonly read: (path: string) => unknown;
  /** The variants that it refuses, naming the line. */
  readonly refuses?: RegExp;
  /** The variants that change what this file says, such as blanks after a password. */
  readonly keeps?: RegExp;
  /** No operator is at hand, so it may not wait for a pipe. */
  readonly unattended?: true;
}

const list = (parse: (file: { file: string; text: string }) => unknown) => async (path: string) =>
  parse(await readTextFile(path));

async function definitions(path: string) {
  const { units, diagnostics } = await readDefinitionFiles([path], {});
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw faultsError(errors);
  // The source is each value as it was typed.
  return JSON.stringify(units, (key, value) =>
    key === 'source' ? undefined : value instanceof Map ? [...value] : value,
  );
}

async function agents(path: string) {
  return (await readAgentFile(path)).map((line) => {
    try {
      return definitionIn(line);
    } catch (error) {
      throw located(line.place, error);
    }
  });
}

const actions = list(({ file, text }) => {
  const read = parseActionFile(file, text);
  if (read.faults.length > 0) throw faultsError(read.faults);
  return read;
});

const trapSite = (path: string) => ({
  home: homeAt(dirname(path)),
  dialect: undefined,
  encoding: undefined,
  warn: () => {},
});

function trapStartup(path: string) {
  writeFileSync(join(dirname(path), 'jevlog.conf'), 'ACTDEF=1 "a"');
  const { entries, faults } = readStartupFile(trapSite(path));
  if (faults.length > 0) throw faults[0];
  return entries;
}

async function connection(path: string) {
  const bytes = await step('connection-file', path, () => readInput(path, FILE_LIMITS.connectionOnDisk));
  return JSON.stringify(parseConnectionFile(bytes, path, () => {}));
}

async function query(queryFile: string) {
  const to = parseConnectionFile(Buffer.from('URL=http://127.0.0.1/'), 'connection', () => {});
  return (await prepareRequest({ method: 'GET', queryFile }, to)).query;
}

async function attachments(attachmentListFile: string) {
  // Its names are full paths, and only this one is sure to be there.
  return readMailContent({ body: '', attachments: [], attachmentListFile });
}

async function snmpConversion(path: string) {
  return conversionOf(dirname(path), await readTexts(dirname(path)));
}

/** Apart from the conversion, which would ask a name server about each host. */
async function snmpGateway(path: string) {
  const faults = [];
  const conf = parseGatewayConf(
    confLines(path, (await readTexts(dirname(path)))['imevtgw.conf'] ?? '', faults),
  );
  if (faults.length > 0) throw new YakanError('bad-file', faults[0]);
  return conf;
}

const BLANKS_ARE_TEXT = /indented|blanks after/;

// prettier-ignore
export const READERS: Readonly<Record<string, Reader>> = {
  definition: { file: 'a.def', sample: samples.DEFINITION, read: definitions },
  'workbook CSV': { file: 'a.csv', sample: samples.WORKBOOK, read: definitions },
  'site mapping': { file: 'a.map', sample: samples.SITE_MAPPING, read: list((file) => readMappingRules(file)) },
  calendar: { file: 'days', sample: samples.CALENDAR, read: list((file) => readCalendarFile(file)) },
  'holiday CSV': { file: 'days.csv', sample: samples.HOLIDAYS, read: list((file) => csvHolidays(file)) },
  iCalendar: { file: 'days.ics', sample: samples.ICALENDAR, read: list((file) => icalHolidays(file, 2030, 1000)), keeps: /indented/ },
  schedule: { file: 'plan', sample: samples.SCHEDULE, read: list(parseScheduleFile) },
  registrations: { file: 'saved', sample: samples.REGISTRATIONS, read: list(parseRegistrationFile) },
  agents: { file: 'agents.csv', sample: samples.AGENTS, read: agents },
  'event filter': { file: 'filter', sample: samples.EVENT_FILTER, read: list(readFilter) },
  'event items': { file: 'items', sample: samples.EVENT_ITEMS, read: list(readItems) },
  'automated actions of version 2': { file: 'actdef.conf', sample: samples.OLD_AUTOMATED_ACTIONS, read: actions },
  'automated actions': { file: 'actdef.conf', sample: samples.AUTOMATED_ACTIONS, read: actions },
  'response actions': { file: 'actions.json', sample: samples.RESPONSE_ACTIONS, read: actions },
  'action notices': { file: 'actnotice.conf', sample: samples.ACTION_NOTICES, read: actions },
  config: { file: 'config', sample: samples.CONFIG, read: (path) => readSettings(homeAt(dirname(path)), {}), unattended: true },
  certificate: { file: 'ca.pem', sample: samples.CERTIFICATE, read: (path) => readPemFile(path, 'YAKAN_CA_FILE').trim(), keeps: /indented|blanks after|Ctrl-Z|damaged/, unattended: true },
  'user mapping': { file: 'mapping', sample: samples.USER_MAPPING, read: (path) => parseMappingFile(readSettingsFile(path), path).flatMap(({ mapping }) => mapping ?? []), unattended: true },
  'log trap actions': { file: 'jevlog.conf', sample: samples.TRAP_ACTIONS, read: (path) => readActionFile(path, trapSite(path)), unattended: true },
  'log trap start-up': { file: 'jevlog_start.conf', sample: samples.TRAP_STARTUP, read: trapStartup, refuses: /(no-break|full-width) spaces between/, unattended: true },
  'SNMP names': { file: 'trapd.conf', sample: samples.SNMP_NAMES, read: snmpConversion, unattended: true },
  'SNMP filter': { file: 'snmpfilter.conf', sample: samples.SNMP_FILTER, read: snmpConversion, unattended: true },
  'SNMP gateway': { file: 'imevtgw.conf', sample: samples.SNMP_GATEWAY, read: snmpGateway, unattended: true },
  environment: { file: 'env', sample: samples.ENVIRONMENT, read: (path) => readEnvironmentFile(OWN_FILES, path), keeps: /blanks after/, unattended: true },
  'HTTP connection': { file: 'http.conf', sample: samples.HTTP_CONNECTION, read: connection, unattended: true },
  'HTTP parameters': { file: 'query', sample: 'day=20270503&site=a%20b\n', read: query, keeps: /indented|blanks after|damaged/, unattended: true },
  'mail body': { file: 'body', sample: samples.MAIL_BODY, read: async (bodyFile) => (await readMailContent({ body: '', attachments: [], bodyFile })).text.trimEnd(), keeps: BLANKS_ARE_TEXT, unattended: true },
  'mail attachments': { file: 'list', sample: '/dev/null\n\n/dev/null\n', read: attachments, unattended: true },
};

export type Reading = { readonly meaning: unknown } | { readonly refusal: string };

/** Anything thrown but a message for users, in both languages, is a crash. */
export async function readingOf(read: () => unknown): Promise<Reading> {
  try {
    return { meaning: await read() };
  } catch (error) {
    if (error?.text?.en && error.text.ja) return { refusal: errorText(error) };
    throw error;
  }
}
