import type { ReactNode } from 'react';
import type { RunTabProps } from '../run/run.ts';

export default function RunTimeline({ run }: RunTabProps): ReactNode {
  return <section className="card fills" aria-label={run.path} />;
}
