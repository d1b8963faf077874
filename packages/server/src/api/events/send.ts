import { ACTION_DEPTH, parseEventId, whyNotSendable, YakanError } from '@yakan/core-model';
import { z } from 'zod';
import { depthOfCaller } from '../../actions/chains.ts';
import { managerOperation } from '../operation.ts';
import { plainText } from '../request-parts.ts';

const eventId = z.string().transform((text, context) => {
  const id = parseEventId(text);
  if (id === undefined)
    context.addIssue({ code: 'custom', message: 'expected up to eight hexadecimal digits' });
  return id ?? z.NEVER;
});

const sentEvent = z.strictObject({
  id: eventId.default(0),
  message: z.string().default(''),
  detail: z.string().max(1023).optional(),
  attributes: z.record(z.string(), z.string()).default({}),
  destination: plainText(255).optional(),
  /** Of one user's events with the same key only the first is stored, so a resend is harmless. */
  key: plainText(200).optional(),
});

const processNumber = z.int().min(-1).optional();

/** As the sender states it. Only the address is the manager's own observation. */
const statedSource = z.strictObject({
  host: plainText(255).optional(),
  user: plainText(255).optional(),
  group: plainText(255).optional(),
  userId: processNumber,
  groupId: processNumber,
  processId: processNumber,
});

/** Issues JP1 events. All or none. It answers once they are committed. */
export const sendEvents = managerOperation(
  { events: z.array(sentEvent).min(1).max(1000), source: statedSource.default({}) },
  async ({ manager, user, credential, address: peer }, request) => {
    const address = peer.replace(/^::ffff:(?=\d+\.)/, '');
    const source = { host: address, user, ...request.source, address };
    const issuedAt = manager.clock.now();
    // What the command of an automated action sends says how long the chain of actions has become.
    const depth = depthOfCaller(manager, credential);
    const events = request.events.map(({ key, ...event }) => {
      const reason = whyNotSendable(event);
      const attributes = { ...event.attributes, ...(depth !== undefined && { [ACTION_DEPTH]: depth }) };
      if (!reason)
        return { ...event, attributes, source, issuedAt, key: key && JSON.stringify(['user', user, key]) };
      throw new YakanError('bad-argument', {
        en: `The event cannot be sent: ${reason.en}.`,
        ja: `イベントを送信できません: ${reason.ja}。`,
      });
    });
    return { serials: await manager.events.publish(events) };
  },
);
