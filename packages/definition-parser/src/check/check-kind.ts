import type {
  EventSendingJob,
  FileMonitoringJob,
  IntervalJob,
  Jobnet,
  LocalPowerJob,
  MailReceptionJob,
  WindowsLogJob,
} from '@yakan/core-model';
import { excerpt } from '../diagnostic.ts';
import { EVENT_SENDING_KEYS, LOCAL_POWER_KEYS, PLATFORM_KEYS } from '../keys/action-job-keys.ts';
import { UNIT_KEYS } from '../keys/common-keys.ts';
import { FLEXIBLE_KEYS } from '../keys/dispatched-job-keys.ts';
import { FILE_MONITORING_KEYS, INTERVAL_KEYS, WINDOWS_LOG_KEYS } from '../keys/event-job-keys.ts';
import { MAIL_KEYS, MAIL_RECEPTION_KEYS, MAIL_SENDING_KEYS } from '../keys/messaging-keys.ts';
import { COMMAND_KEYS } from '../keys/standard-job-keys.ts';
import { checkCalendar, checkConnection, checkJobnet } from './check-jobnet.ts';
import { checkRelations } from './check-relations.ts';
import { refuseWith, reportAt, requireWith, type UnitCheck, warnUnlessGiven } from './unit-check.ts';

/** Passing information that names a file, which is written only where a key gives it a place. */
const MAIL_FILE_ITEMS = [
  [/^MLRCV(MAIL)?BODY$/, MAIL_RECEPTION_KEYS.mlstx],
  [/^MLRCVATTACHFILE/, MAIL_RECEPTION_KEYS.mlsfd],
  [/^MLRCVATTACHLIST$/, MAIL_KEYS.mlafl],
] as const;

/** Whatever a shell would expand inside double quotes, other than `$NAME` and `${NAME}`. */
const SHELL_CODE = /`|\$(?:[(\d$!@*]|\{(?![A-Za-z_]\w*\}))/;

export function checkJobGroup(check: UnitCheck): void {
  checkCalendar(check);
  checkConnection(check);
}

export function checkAnyJobnet(check: UnitCheck, jobnet: Jobnet): void {
  checkJobnet(check, jobnet);
  checkRelations(check);
  checkConnection(check);
}

export function checkProcessJob(check: UnitCheck): void {
  warnUnlessGiven(check, COMMAND_KEYS.sc, COMMAND_KEYS.te);
}

export function checkFlexibleJob(check: UnitCheck): void {
  for (const key of [FLEXIBLE_KEYS.da, COMMAND_KEYS.sc]) warnUnlessGiven(check, key);
}

export function checkMailSending(check: UnitCheck): void {
  warnUnlessGiven(check, MAIL_SENDING_KEYS.mladr);
}

export function checkMailReception(check: UnitCheck, { platform, passes }: MailReceptionJob): void {
  if (platform === 'windows') warnUnlessGiven(check, MAIL_KEYS.mlprf);
  warnUnlessGiven(check, MAIL_RECEPTION_KEYS.mladr, MAIL_RECEPTION_KEYS.mlsbj, MAIL_RECEPTION_KEYS.mltxt);
  for (const [item, key] of MAIL_FILE_ITEMS)
    if (passes.some((pass) => item.test(pass.item))) warnUnlessGiven(check, key);
}

export function checkWindowsLog(check: UnitCheck, { log }: WindowsLogJob): void {
  if (log === 'other') requireWith(check, WINDOWS_LOG_KEYS.ntlgt, WINDOWS_LOG_KEYS.ntolg);
  else refuseWith(check, WINDOWS_LOG_KEYS.ntolg, WINDOWS_LOG_KEYS.ntlgt);
}

export function checkFileMonitoring(check: UnitCheck, job: FileMonitoringJob): void {
  const { flwf, flwc, flwi, flco } = FILE_MONITORING_KEYS;
  if (job.acceptsExisting && !job.changes.includes('created')) refuseWith(check, flco, flwc);
  if (job.file?.includes('*') && job.intervalSeconds < 10) refuseWith(check, flwi, flwf);
  if (job.changes.includes('resized') && job.changes.includes('modified')) {
    reportAt(check, flwc, {
      code: 'bad-value',
      message: { en: 'flwc cannot have both s and m.', ja: 'flwc に s と m を同時には指定できません。' },
    });
  }
}

export function checkEventSending(check: UnitCheck, job: EventSendingJob): void {
  const { evsrt, evhst, evsms, evsfr } = EVENT_SENDING_KEYS;
  if (job.arrivalCheck) requireWith(check, evsrt, evhst);
  if (job.platform !== 'unix') return;
  for (const [index, { key, value }] of check.values.source.parameters.entries()) {
    if (![evhst.name, evsms.name, evsfr.name].includes(key)) continue;
    const [code] = SHELL_CODE.exec(value.replace(/\\./gs, ' ')) ?? [];
    if (code === undefined) continue;
    check.report(
      {
        code: 'shell-code',
        message: {
          en: `${key} has ${code}, which JP1 gives to a shell. Yakan runs no shell here, and sends it as it is written.`,
          ja: `${key} の ${code} は、JP1 ではシェルが処理します。Yakan ではシェルを実行せず、そのまま送信します。`,
        },
        hint: {
          en: 'Use a variable such as $HOSTNAME, or jevsend in a UNIX job. For the plain character, put \\ before it.',
          ja: '$HOSTNAME などの変数か、UNIX ジョブの jevsend を使用してください。通常の文字として使う場合は、前に \\ を付けてください。',
        },
      },
      index,
    );
  }
}

export function checkInterval(check: UnitCheck, { firesAtOnce }: IntervalJob): void {
  if (!firesAtOnce || check.ancestors.at(-1) === 'start-condition') return;
  reportAt(check, INTERVAL_KEYS.etn, {
    code: 'bad-value',
    message: {
      en: 'etn=y is allowed only in a start condition.',
      ja: 'etn=y は起動条件の中でだけ指定できます。',
    },
  });
}

export function checkLocalPower(check: UnitCheck, { platform, action, termination }: LocalPowerJob): void {
  if (action === 'shut-down' && platform === 'unix')
    refuseWith(check, LOCAL_POWER_KEYS.pwlt, PLATFORM_KEYS.pfm);
  if (termination !== 'forced' && (termination === 'planned') !== (platform === 'windows')) {
    refuseWith(check, LOCAL_POWER_KEYS.pwlf, PLATFORM_KEYS.pfm);
  }
}

export function checkUnknownType(check: UnitCheck): void {
  const { unit, values } = check;
  if (values.indexOf(UNIT_KEYS.ty.name) === undefined) {
    check.report({
      code: 'missing-type',
      message: { en: `${excerpt(unit.name)} has no ty.`, ja: `${excerpt(unit.name)} に ty がありません。` },
      hint: {
        en: 'Add its type, such as ty=n; for a jobnet or ty=j; for a UNIX job.',
        ja: 'ユニット種別を追加してください。ジョブネットは ty=n;、UNIX ジョブは ty=j; です。',
      },
    });
  } else if (values.entry(UNIT_KEYS.ty)) {
    reportAt(check, UNIT_KEYS.ty, {
      code: 'unknown-type',
      message: {
        en: `${excerpt(unit.type)} is not a unit type that Yakan knows. The unit is kept, and fails if it is reached.`,
        ja: `${excerpt(unit.type)} は Yakan が認識しないユニット種別です。保存されますが、実行すると起動失敗になります。`,
      },
    });
  }
}
