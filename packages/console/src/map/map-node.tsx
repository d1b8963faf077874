import { leafName, type Message, statusWord, type UnitFamily, unitType } from '@yakan/core-model';
import {
  Hourglass,
  Link2,
  type LucideIcon,
  Radar,
  Send,
  Split,
  SquareMinus,
  SquarePlus,
  SquareTerminal,
  Timer,
  Workflow,
} from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { StatusMark, toneOf } from '../parts/status.tsx';
import { useLanguage } from '../words/language.ts';
import type { Times } from '../words/times.ts';
import type { MapBox, Result, Way } from './map-model.ts';

/** How a unit stands to the selection or the search. */
export type Emphasis = 'selected' | Way | 'found' | 'faded' | undefined;

const FAMILIES: Record<UnitFamily, Message & { readonly icon: LucideIcon }> = {
  jobnet: { icon: Workflow, en: 'jobnet', ja: 'ジョブネット' },
  group: { icon: Timer, en: 'start condition', ja: '起動条件' },
  link: { icon: Link2, en: 'connector', ja: 'コネクタ' },
  'standard-job': { icon: SquareTerminal, en: 'job', ja: 'ジョブ' },
  'flow-job': { icon: Split, en: 'judgment or OR job', ja: '判定・OR ジョブ' },
  'event-job': { icon: Radar, en: 'event job', ja: 'イベントジョブ' },
  'action-job': { icon: Send, en: 'action job', ja: 'アクションジョブ' },
};

const WAITS_FOR: Message = { en: 'waits for', ja: '待ち合わせ' };

interface NodeProps {
  readonly id: string;
  readonly box: MapBox;
  readonly result: Result | undefined;
  readonly emphasis: Emphasis;
  readonly times: Times;
}

/** It has no handlers: the canvas finds the unit under the pointer. It is drawn again only if its own unit changes. */
export const MapNode = memo(function MapNode({ id, box, result, emphasis, times }: NodeProps): ReactNode {
  const language = useLanguage();
  const { path, x: left, y: top, width, height, holds, isOpen, wait, connection, comment } = box;
  const { family = 'standard-job', recovery } = unitType(box.type) ?? {};
  const Icon = FAMILIES[family].icon;
  const Fold = isOpen ? SquareMinus : SquarePlus;
  const tone = result && toneOf(result.status);
  const status = result && statusWord(result.status, language);
  const remark = remarkOn(result)?.[language];
  const isTelling = tone !== undefined && tone !== 'normal' && tone !== 'waiting';
  const link = connection?.path ?? wait?.targets.map(leafName).join(', ');
  const took = result?.tookMs === undefined ? undefined : times.duration(result.tookMs);
  return (
    <div
      id={id}
      className="map-node"
      role="option"
      aria-selected={emphasis === 'selected'}
      title={[leafName(path), comment].filter(Boolean).join('\n')}
      data-tone={tone}
      data-emphasis={emphasis}
      data-family={family}
      data-open={isOpen || undefined}
      data-recovery={recovery || undefined}
      style={{ left, top, width, height }}
    >
      <div className="map-name">
        {tone ? <StatusMark tone={tone} label={status} /> : <Icon aria-hidden />}
        <span className="clip">{leafName(path)}</span>
        {tone && family !== 'standard-job' && !holds && <Icon aria-hidden />}
        {!!holds && <Fold aria-hidden className="map-fold" />}
      </div>
      <div className="map-note">
        {remark && (
          <span className="tag" data-tone={result?.isLate ? 'late' : 'held'}>
            {remark}
          </span>
        )}
        {wait && <Hourglass role="img" aria-label={WAITS_FOR[language]} />}
        <span className={isTelling ? 'clip toned' : 'clip'}>
          {isTelling ? status : (link ?? comment ?? status ?? FAMILIES[family][language])}
        </span>
        {!remark && took && <span className="map-took">{took}</span>}
      </div>
    </div>
  );
});

function remarkOn(result: Result | undefined): Message | undefined {
  if (result?.isLate) return { en: 'late', ja: '遅延' };
  if (result?.skipped) return { en: 'skipped', ja: '実行中止' };
  return result?.willHold ? { en: 'to be held', ja: '保留予定' } : undefined;
}
