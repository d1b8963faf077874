import type { Message } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { StatusMark, type Tone } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';

export type StateLook = readonly [tone: Tone, words: Message];

/** The state of something that is not a unit, in the shapes and colours of statuses. */
export function StateWord({ look: [tone, words] }: { look: StateLook }): ReactNode {
  const say = useSay();
  return (
    <span className="status" data-tone={tone}>
      <StatusMark tone={tone} />
      {say(words)}
    </span>
  );
}
