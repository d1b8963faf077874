import {
  ACTION_DEPTH,
  formatEventId,
  type NewEvent,
  parseEventId,
  ROOT_PATH,
  whyNotSendable,
  YakanError,
} from '@yakan/core-model';
import { insertAudit } from '@yakan/store';
import { z } from 'zod';
import type { Credential } from '../../access/authenticate.ts';
import { findService, type Manager } from '../../manager.ts';
import { depthOfCaller } from '../../operation/action-chains.ts';
import { faultIssue } from '../../operation/errors.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { plainText } from '../../operation/request-parts.ts';
import type { WithEventRoutes } from '../event-routes.ts';
import type { WithEvents } from '../events.ts';

const eventId = z.string().transform((text, context) => {
  const id = parseEventId(text);
  if (id === undefined)
    context.addIssue(
      faultIssue('expected up to eight hexadecimal digits', '8 桁以内の 16 進数で指定してください'),
    );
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

/** The source is as the sender states it. Only the address is the manager's own observation. */
const statedSource = z.strictObject({
  host: plainText(255).optional(),
  user: plainText(255).optional(),
  group: plainText(255).optional(),
  userId: processNumber,
  groupId: processNumber,
  processId: processNumber,
});

/** Issues JP1 events. All or none. It answers once they are committed. They fire only the waiting jobs that the caller may operate. Those for a peer go there, and have its serial numbers. */
export const sendEvents = managerOperation(
  { name: 'events/send', need: 'operate' },
  {
    events: z.array(sentEvent).min(1).max(1000),
    source: statedSource.default({}),
    /** Refuses a destination that is neither this manager, a host of its agents nor a peer. */
    mustArrive: z.boolean().default(false),
  },
  async (
    {
      manager,
      user,
      rights,
      operation,
      credential,
      isServiceOwner,
      signal,
      address: from,
    }: Call<WithEventRoutes & WithEvents>,
    request,
  ) => {
    const address = from.replace(/^::ffff:(?=\d+\.)/, '');
    const source = { host: address, user, ...request.source, address };
    const issuedAt = manager.clock.now();
    // What the command of an automated action sends says how long the chain of actions has become.
    const depth = depthOfCaller(manager, credential);
    const unit = unitOfCaller(manager, credential);
    const sender = { name: user, hasAllRights: rights.areUnlimited };
    const events = request.events.map(({ key, ...event }) => {
      const reason = whyNotSendable(event);
      const attributes = { ...event.attributes, ...(depth !== undefined && { [ACTION_DEPTH]: depth }) };
      if (!reason)
        return {
          ...event,
          attributes,
          source,
          sender,
          unit,
          issuedAt,
          key: key && JSON.stringify(['user', user, key]),
        };
      throw new YakanError('bad-argument', {
        en: `The event cannot be sent: ${reason.en}.`,
        ja: `イベントを送信できません: ${reason.ja}。`,
      });
    });
    const [peer, ...others] = new Set(
      [...new Set(events.map(({ destination }) => destination))].map((each) =>
        manager.eventRoutes.peerFor(each, request.mustArrive),
      ),
    );
    if (others.length > 0) throw severalManagers();
    const audit = {
      service: unit?.service ?? findService(manager, undefined).name,
      at: issuedAt,
      user,
      operation,
      target: unit?.path,
      details: {
        ids: [...new Set(events.map(({ id }) => formatEventId(id)))],
        count: events.length,
        address,
        peer,
      },
    };
    if (peer === undefined)
      return { serials: await manager.events.publish(events, (tx) => insertAudit(tx, audit)) };
    const serials = await manager.eventRoutes.forward(
      peer,
      events,
      source,
      { name: user, host: source.host, isServiceOwner },
      signal,
    );
    await insertAudit(manager.db, audit);
    return { serials };
  },
);

function severalManagers(): YakanError {
  return new YakanError('bad-argument', {
    en: 'The events of one request must all be for one manager, since they are sent all or none.',
    ja: 'イベントはすべて送信するか、まったく送信しないかのどちらかのため、1 回の要求の送信先は 1 つのマネージャーにしてください。',
  });
}

/** Nothing for a submit job, which is no unit. */
function unitOfCaller(manager: Manager, credential: Credential): NewEvent['unit'] {
  const ticket = credential.kind === 'job' ? manager.dispatchOf(credential.attemptId) : undefined;
  return ticket && ticket.dispatch.path !== ROOT_PATH
    ? { service: ticket.service, path: ticket.dispatch.path, execId: ticket.dispatch.execId }
    : undefined;
}
