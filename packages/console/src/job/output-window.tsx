import { ArrowDownToLine, ArrowUpToLine, ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import type { Request, Response } from '../api/call.ts';
import { Button } from '../parts/button.tsx';
import { useSay } from '../words/language.ts';
import { bytesText, plainOutput } from './output-text.ts';

/** Undefined follows the end. */
export type Window = Request<'console/output'>['window'];

export function OutputLines(props: {
  label: string;
  piece: Response<'console/output'>;
  window: Window;
  wraps: boolean;
  onLeaveEnd: () => void;
}): ReactNode {
  const { label, piece, window, wraps, onLeaveEnd } = props;
  const ref = useRef<HTMLPreElement>(null);
  const isAtEnd = useRef(true);
  const shown = useRef('');
  useLayoutEffect(() => {
    const pre = ref.current;
    const range = `${piece.from} ${piece.to}`;
    if (!pre || range === shown.current) return;
    shown.current = range;
    if (window && 'from' in window) pre.scrollTop = 0;
    else if (window || isAtEnd.current || piece.from > 0) pre.scrollTop = pre.scrollHeight;
  }, [piece, window]);
  return (
    <pre
      ref={ref}
      className={wraps ? 'output wraps' : 'output'}
      role="group"
      aria-label={label}
      tabIndex={0}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        isAtEnd.current = scrollHeight - scrollTop - clientHeight < 24;
        // Following would slide the lines away under the reader.
        if (!isAtEnd.current && !window) onLeaveEnd();
      }}
    >
      {plainOutput(piece.text)}
    </pre>
  );
}

export function OutputPosition({
  piece,
  size,
  go,
}: {
  piece: Response<'console/output'>;
  size: number;
  go: (window: Window) => void;
}): ReactNode {
  const say = useSay();
  const { from, to } = piece;
  const [dragged, setDragged] = useState<number>();
  const place = `${bytesText(from)} – ${bytesText(to)} / ${bytesText(size)}`;
  return (
    <div className="row output-position">
      <Button
        look="quiet"
        icon={ArrowUpToLine}
        label={say({ en: 'Start', ja: '先頭' })}
        onClick={() => go({ from: 0 })}
      />
      <Button
        look="quiet"
        icon={ChevronUp}
        label={say({ en: 'Earlier', ja: '前へ' })}
        disabled={from === 0}
        onClick={() => go({ to: from })}
      />
      <input
        type="range"
        aria-label={say({ en: 'Position', ja: '位置' })}
        aria-valuetext={place}
        max={100}
        value={dragged ?? (to >= size ? 100 : Math.round((from / size) * 100))}
        onChange={({ target: { valueAsNumber: percent } }) => {
          setDragged(percent);
          go(percent === 100 ? undefined : { from: Math.floor((size * percent) / 100) });
        }}
        onBlur={() => setDragged(undefined)}
      />
      <Button
        look="quiet"
        icon={ChevronDown}
        label={say({ en: 'Later', ja: '次へ' })}
        disabled={to >= size}
        onClick={() => go({ from: to })}
      />
      <Button
        look="quiet"
        icon={ArrowDownToLine}
        label={say({ en: 'End', ja: '末尾' })}
        onClick={() => go(undefined)}
      />
      <span className="soft small">{place}</span>
    </div>
  );
}
