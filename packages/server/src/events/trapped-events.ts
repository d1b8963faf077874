import {
  EXTENDED_ATTRIBUTE_NAME,
  instant,
  isUserEventId,
  type TrappedEventsRequest,
} from '@yakan/core-model';
import { z } from 'zod';
import type { PublishedEvent } from './publisher.ts';

const text = (most: number): z.ZodString =>
  z
    .string()
    .max(most)
    .regex(/^[^\0]*$/);

export const trappedEventsRequest: z.ZodType<TrappedEventsRequest> = z.object({
  trap: z.uuid(),
  first: z.int().positive(),
  source: z.object({
    user: text(255).optional(),
    userId: z.int().optional(),
    groupId: z.int().optional(),
    processId: z.int().optional(),
  }),
  events: z
    .array(
      z.object({
        id: z.int().nonnegative().refine(isUserEventId),
        issuedAt: z.int().nonnegative().transform(instant),
        message: text(1023),
        attributes: z.record(z.string().regex(EXTENDED_ATTRIBUTE_NAME), text(4096)),
        destination: text(255).optional(),
      }),
    )
    .max(1000),
});

/** The host is the one that the credential names, so no agent can speak for another. */
export function trappedEvents(
  host: string,
  { trap, first, source, events }: TrappedEventsRequest,
): PublishedEvent[] {
  return events.map((event, index) => ({
    ...event,
    source: { ...source, host },
    key: `logtrap/${trap}/${first + index}`,
  }));
}
