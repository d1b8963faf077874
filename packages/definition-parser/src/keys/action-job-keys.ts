import { NEXT_POWER_ON, USER_EVENT_ID } from '../values/action-values.ts';
import { attribute, LEVEL, PLATFORM } from '../values/event-values.ts';
import { choice, integer, text, YES_NO } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';
import { ACTION_JOBS } from './kind-sets.ts';

const TERMINATIONS = { m: 'monitored', r: 'restrictive', f: 'forced', p: 'planned' } as const;

export const PLATFORM_KEYS = defineKeys([...ACTION_JOBS, 'mail-reception-job'], {
  pfm: { syntax: PLATFORM, default: 'p', meaning: 'Platform: Windows or UNIX.' },
});

export const EVENT_SENDING_KEYS = defineKeys(['event-sending-job'], {
  evsid: { syntax: USER_EVENT_ID, meaning: 'Event ID.' },
  evhst: { syntax: text(255), meaning: 'Host to send the event to.' },
  evsms: { syntax: text(1023), meaning: 'Message.' },
  evssv: { syntax: LEVEL, default: 'no', meaning: 'Severity.' },
  evsfr: { syntax: attribute(128), occurs: 'repeated', meaning: 'An extended attribute.' },
  evsrt: { syntax: YES_NO, default: 'n', meaning: 'Check that the event arrived.' },
  evspl: { syntax: integer(3, 600), default: '10', meaning: 'Seconds between those checks.' },
  evsrc: { syntax: integer(0, 999), default: '10', meaning: 'Number of those checks.' },
});

// prettier-ignore
export const STATUS_REPORT_KEYS = defineKeys(['status-report-job'], {
  cmsts: {
    syntax: choice({
      un: 'unknown', no: 'normal', wa: 'warning', mi: 'minor', ma: 'major', cr: 'critical', re: 'restricted', te: 'testing', di: 'disabled',
    }),
    meaning: 'Status to report.',
  },
  cmaif: { syntax: text(), meaning: 'Additional information.' },
});

// prettier-ignore
export const LOCAL_POWER_KEYS = defineKeys(['local-power-job'], {
  pwlt: { syntax: choice({ f: 'power-off', r: 'restart', s: 'shut-down' }), default: 'f', meaning: 'Power off, restart or shut down.' },
  pwlf: { syntax: choice(TERMINATIONS), default: 'f', meaning: 'Monitored, restrictive, forced or planned termination.' },
});

// prettier-ignore
export const REMOTE_POWER_KEYS = defineKeys(['remote-power-job'], {
  pwrh: { syntax: text(255), meaning: 'Target host.' },
  pwrf: {
    syntax: choice({ o: 'power-on', ...TERMINATIONS, s: 'forced-stop' }),
    meaning: 'Power on, or how to terminate; by default p for Windows and m for UNIX.',
  },
  pwrn: { syntax: NEXT_POWER_ON, default: 'a', meaning: 'Next power-on: none, as set on the target, or a given time.' },
  pwrr: { syntax: YES_NO, default: 'n', meaning: 'Restart afterwards.' },
  pwrw: { syntax: YES_NO, default: 'n', meaning: 'Wait until the power is off.' },
  pwrp: { syntax: PLATFORM, default: 'p', meaning: 'Platform of the target.' },
});
