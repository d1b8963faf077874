import type { Message } from '@yakan/core-model';
import type { StepResult } from '@yakan/scheduler';

/** What a step has to tell whoever asked for it, if anything. */
export function notesOf({ effects }: StepResult): Message[] | undefined {
  const notes = effects.flatMap((effect) => (effect.kind === 'note' ? [effect.text] : []));
  return notes.length > 0 ? notes : undefined;
}
