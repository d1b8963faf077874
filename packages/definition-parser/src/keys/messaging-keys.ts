import { RECIPIENT } from '../values/action-values.ts';
import { choice, HEXADECIMAL, integer, text, word, YES_NO } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';
import { HIGHEST_RETURN_CODE } from './standard-job-keys.ts';

const FILE = text(256);

export const MAIL_KEYS = defineKeys(['mail-reception-job', 'mail-sending-job'], {
  mlprf: { syntax: text(256), meaning: 'Mail profile.' },
  mlafl: { syntax: text(), isFile: true, meaning: 'File that lists the attachments.' },
});

// prettier-ignore
export const MAIL_RECEPTION_KEYS = defineKeys(['mail-reception-job'], {
  mladr: { syntax: text(256), occurs: 'repeated', atMost: 20, meaning: 'A sender to wait for.' },
  mlsbj: { syntax: text(), occurs: 'repeated', meaning: 'Text that the subject must have.' },
  mltxt: { syntax: text(), occurs: 'repeated', alias: 'mltx', meaning: 'Text that the body must have. Also spelt mltx.' },
  mlsav: { syntax: YES_NO, default: 'y', meaning: 'Keep the received mail.' },
  mllst: { syntax: text(), meaning: 'File that lists the received mail.' },
  mlstx: { syntax: text(), meaning: 'File that receives the body.' },
  mlsfd: { syntax: text(), meaning: 'Folder that receives the attachments.' },
});

export const MAIL_SENDING_KEYS = defineKeys(['mail-sending-job'], {
  mladr: { syntax: RECIPIENT, occurs: 'repeated', meaning: 'A recipient.' },
  mlsbj: { syntax: text(), meaning: 'Subject.' },
  mltxt: { syntax: text(), meaning: 'Body.' },
  mlftx: { syntax: text(), isFile: true, meaning: 'File with the body.' },
  mlatf: { syntax: text(), isFile: true, occurs: 'repeated', meaning: 'A file to attach.' },
});

export const MQ_KEYS = defineKeys(['mq-reception-job', 'mq-sending-job'], {
  mqque: { syntax: word(48), meaning: 'Queue.' },
  mqmdl: { syntax: word(48), meaning: 'Model queue.' },
  mqcor: { syntax: word(24), meaning: 'Correlation ID.' },
  mqdsc: { syntax: word(24), meaning: 'Message ID.' },
  mqsfn: { syntax: FILE, kinds: ['mq-reception-job'], meaning: 'File that receives the message.' },
});

export const MQ_SENDING_KEYS = defineKeys(['mq-sending-job'], {
  mqmgr: { syntax: word(48), meaning: 'Queue manager.' },
  mqeqn: { syntax: word(48), meaning: 'Dead-letter queue.' },
  mqprm: { syntax: YES_NO, default: 'n', meaning: 'The message is persistent.' },
  mqpgm: { syntax: word(256), meaning: 'Queue management program.' },
  mqmfn: { syntax: word(8), meaning: 'Format name.' },
  mqmdn: { syntax: FILE, meaning: 'File with the message data.' },
  mqhld: { syntax: integer(1, 9_999_999), meaning: 'Retention time.' },
  mqpri: { syntax: integer(0, 9), meaning: 'Message priority.' },
});

export const MSMQ_KEYS = defineKeys(['msmq-reception-job', 'msmq-sending-job'], {
  msqpt: { syntax: text(259), meaning: 'Queue path.' },
  msrer: { syntax: word(20), meaning: 'Correlation ID.' },
  mslbl: { syntax: text(249), meaning: 'Message label.' },
  msapl: { syntax: HEXADECIMAL, meaning: 'Application information.' },
  mssvf: { syntax: FILE, kinds: ['msmq-reception-job'], meaning: 'File that receives the message.' },
});

export const MSMQ_SENDING_KEYS = defineKeys(['msmq-sending-job'], {
  msqlb: { syntax: text(124), meaning: 'Queue label, used when there is no path.' },
  mslmt: {
    syntax: integer(-2, HIGHEST_RETURN_CODE),
    default: '-2',
    meaning: 'Seconds allowed for delivery.',
  },
  mshld: { syntax: integer(-1, HIGHEST_RETURN_CODE), meaning: 'Retention time.' },
  msmod: { syntax: choice({ h: 'express', r: 'recoverable' }), meaning: 'Delivery mode.' },
  msjnl: { syntax: YES_NO, meaning: 'Keep a copy in the journal.' },
  msunr: { syntax: YES_NO, meaning: 'Use the dead-letter queue.' },
  mspri: { syntax: integer(0, 7), meaning: 'Message priority.' },
  mstfn: { syntax: text(), meaning: 'File with the body.' },
  msttp: { syntax: word(256), meaning: 'Type of the body.' },
});
