import type { ValueNode } from '@humanwhocodes/momoa';
import { z } from 'zod';
import type { Faults } from './faults.ts';
import { lineAt, readJson } from './json-text.ts';

const ACTION_STATES = ['SENDED', 'RUNNING', 'ENDED', 'ERROR'] as const;

/** JP1's words for how far an action has come. */
export type ActionState = (typeof ACTION_STATES)[number];

const schema = z.strictObject({
  meta: z.object({ version: z.literal('1') }),
  eventnotice: z.strictObject({ autoactionevent: z.string().array().optional() }).optional(),
});

export function isResponseNoticeFile(name: string, root: ValueNode): boolean {
  const members = root.type === 'Object' ? root.members : [];
  return (
    name.endsWith('responseactionnotice.conf') ||
    members.some((member) => member.name.type === 'String' && member.name.value === 'eventnotice')
  );
}

/** Reads `responseactionnotice.conf`: the states in which an action issues an event. */
export function parseResponseNoticeFile(root: ValueNode, faults: Faults): ActionState[] {
  const written = readJson(root, schema, faults)?.eventnotice?.autoactionevent ?? ['ERROR'];
  for (const [index, word] of written.entries()) {
    if (ACTION_STATES.some((state) => state === word)) continue;
    // JP1 has more states than these, so another word need not be a mistake.
    faults.warn(lineAt(root, ['eventnotice', 'autoactionevent', index]), {
      en: `no event is issued for ${word.slice(0, 40)}; the states in Yakan are ${ACTION_STATES.join(', ')}`,
      ja: `${word.slice(0, 40)} ではイベントを発行しません。Yakan の状態は ${ACTION_STATES.join('、')} です`,
    });
  }
  return ACTION_STATES.filter((state) => written.includes(state));
}
