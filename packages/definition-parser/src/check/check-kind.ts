import type { FileMonitoringJob, LocalPowerJob } from '@yakan/core-model';
import { excerpt } from '../diagnostic.ts';
import { EVENT_SENDING_KEYS, LOCAL_POWER_KEYS, PLATFORM_KEYS } from '../keys/action-job-keys.ts';
import { UNIT_KEYS } from '../keys/common-keys.ts';
import { FLEXIBLE_KEYS, HTTP_KEYS } from '../keys/dispatched-job-keys.ts';
import { FILE_MONITORING_KEYS, INTERVAL_KEYS, WINDOWS_LOG_KEYS } from '../keys/event-job-keys.ts';
import { MAIL_KEYS, MAIL_RECEPTION_KEYS } from '../keys/messaging-keys.ts';
import { COMMAND_KEYS } from '../keys/standard-job-keys.ts';
import { checkCalendar, checkConnection, checkJobnet } from './check-jobnet.ts';
import { checkRelations } from './check-relations.ts';
import { checkJudgmentJob, checkPassingInformationJob, checkStandardJob } from './check-standard-jobs.ts';
import { refuseWith, reportAt, requireWith, type UnitCheck, warnUnlessGiven } from './unit-check.ts';

/** The rules between keys that hold for one kind of unit. */
export function checkKind(check: UnitCheck): void {
  const { unit } = check;
  if ('endJudgment' in unit) checkStandardJob(check);
  switch (unit.kind) {
    case 'job-group':
      checkCalendar(check);
      return checkConnection(check);
    case 'jobnet':
    case 'remote-jobnet':
      checkJobnet(check, unit);
      checkRelations(check);
      return checkConnection(check);
    case 'connector':
      return checkConnection(check);
    case 'unix-job':
    case 'pc-job':
    case 'custom-unix-job':
    case 'custom-pc-job':
      return warnUnlessGiven(check, COMMAND_KEYS.sc, COMMAND_KEYS.te);
    case 'passing-information-job':
      return checkPassingInformationJob(check);
    case 'judgment-job':
      return checkJudgmentJob(check, unit);
    case 'flexible-job':
      warnUnlessGiven(check, FLEXIBLE_KEYS.da);
      return warnUnlessGiven(check, COMMAND_KEYS.sc);
    case 'http-job':
      for (const key of [HTTP_KEYS.htcfl, HTTP_KEYS.htstf, HTTP_KEYS.htrhf]) warnUnlessGiven(check, key);
      if (!unit.bodyWithHeader) warnUnlessGiven(check, HTTP_KEYS.htrbf);
      return;
    case 'file-monitoring-job':
      return checkFileMonitoring(check, unit);
    case 'interval-job':
      if (unit.firesAtOnce) checkImmediateInterval(check);
      return;
    case 'mail-reception-job':
      if (unit.platform === 'windows') warnUnlessGiven(check, MAIL_KEYS.mlprf);
      return warnUnlessGiven(
        check,
        MAIL_RECEPTION_KEYS.mladr,
        MAIL_RECEPTION_KEYS.mlsbj,
        MAIL_RECEPTION_KEYS.mltxt,
      );
    case 'windows-log-job':
      if (unit.log === 'other') return requireWith(check, WINDOWS_LOG_KEYS.ntlgt, WINDOWS_LOG_KEYS.ntolg);
      return refuseWith(check, WINDOWS_LOG_KEYS.ntolg, WINDOWS_LOG_KEYS.ntlgt);
    case 'event-sending-job':
      if (unit.arrivalCheck) requireWith(check, EVENT_SENDING_KEYS.evsrt, EVENT_SENDING_KEYS.evhst);
      return;
    case 'local-power-job':
      return checkLocalPower(check, unit);
    case 'unknown':
      return checkUnknownType(check);
    default:
      return;
  }
}

function checkFileMonitoring(check: UnitCheck, job: FileMonitoringJob): void {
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

function checkImmediateInterval(check: UnitCheck): void {
  if (check.ancestors.at(-1) === 'start-condition') return;
  reportAt(check, INTERVAL_KEYS.etn, {
    code: 'bad-value',
    message: {
      en: 'etn=y is allowed only in a start condition.',
      ja: 'etn=y は起動条件の中でだけ指定できます。',
    },
  });
}

function checkLocalPower(check: UnitCheck, { platform, action, termination }: LocalPowerJob): void {
  if (action === 'shut-down' && platform === 'unix')
    refuseWith(check, LOCAL_POWER_KEYS.pwlt, PLATFORM_KEYS.pfm);
  if (termination !== 'forced' && (termination === 'planned') !== (platform === 'windows')) {
    refuseWith(check, LOCAL_POWER_KEYS.pwlf, PLATFORM_KEYS.pfm);
  }
}

function checkUnknownType(check: UnitCheck): void {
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
