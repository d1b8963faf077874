import { choice, text } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';

export const QUEUE_KEYS = defineKeys(['queue-job'], {
  qu: { syntax: text(63), meaning: 'Queue to submit to.' },
  qm: { syntax: text(255), meaning: 'Host that owns the queue.' },
  req: { syntax: text(63), meaning: 'Name of the submitted job.' },
});

export const FLEXIBLE_KEYS = defineKeys(['flexible-job'], {
  da: { syntax: text(128), meaning: 'Destination: a host that has joined, or a pool.' },
  fxg: {
    syntax: choice({ none: 'none', sync: 'wait', async: 'no-wait' }),
    default: 'none',
    meaning: 'Broadcast: off, waiting for every destination, or not waiting.',
  },
});
