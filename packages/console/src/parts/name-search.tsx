import type { ReactNode } from 'react';
import { useSay } from '../words/language.ts';
import { TextField } from './fields.tsx';

const LABELS = {
  job: { en: 'Find a job', ja: 'ジョブを検索' },
  jobnet: { en: 'Find a jobnet', ja: 'ジョブネットを検索' },
} as const;

interface NameSearchProps {
  readonly of: keyof typeof LABELS;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** The search at the far end of a list's toolbar. */
export function NameSearch({ of, ...field }: NameSearchProps): ReactNode {
  const say = useSay();
  return (
    <span className="push">
      <TextField compact type="search" label={say(LABELS[of])} {...field} />
    </span>
  );
}
