import type { ReactNode } from 'react';
import { type RunTabProps, targetOf } from '../run/run.ts';
import { MapCard } from './jobnet-map.tsx';

export default function RunMap({ run }: RunTabProps): ReactNode {
  return <MapCard jobnet={run.path} run={{ ...targetOf(run.execId, run), execId: run.execId }} />;
}
