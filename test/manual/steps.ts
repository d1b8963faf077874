import { parse } from 'unbash';
import type { CodeBlock } from './pages.ts';

/** One thing that the reader types. */
export interface Step {
  /** With the comment on its last line. */
  readonly source: string;
  /** 0, unless that comment says `exits N` or `終了コード N`. */
  readonly exitCode: number;
  /** What a transcript shows after it. A plain `sh` block promises nothing. */
  readonly shown?: string;
}

const PROMPT = /^\w*\$ /m;
const TYPED = /^((?:.*\\\n)*.*)\n?([^]*)$/;

export function stepsOf({ language, text }: CodeBlock): Step[] {
  if (language === 'sh') {
    return parse(text).commands.map(({ pos, end }) => {
      const comment = /^[ \t]*#.*/.exec(text.slice(end))?.[0] ?? '';
      return step(text.slice(pos, end) + comment);
    });
  }
  return text
    .split(PROMPT)
    .slice(1)
    .map((exchange) => {
      const [, source = '', shown] = TYPED.exec(exchange) ?? [];
      return { ...step(source), shown };
    });
}

function step(source: string): Step {
  return { source, exitCode: Number(/#.*(?:\bexits|終了コード) (\d+)/.exec(source)?.[1] ?? 0) };
}
