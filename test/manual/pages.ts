import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import GithubSlugger from 'github-slugger';
import { marked, type MarkedToken } from 'marked';
import { packageRoot } from '../../packages/service/src/home/package-root.ts';

export interface CodeBlock {
  readonly language: string;
  readonly text: string;
  /** False after `<!-- not run: why -->`. */
  readonly runs: boolean;
}

export interface Page {
  /** From the root of the repository. */
  readonly file: string;
  readonly blocks: readonly CodeBlock[];
  readonly spans: readonly string[];
  readonly links: readonly string[];
  readonly anchors: readonly string[];
}

export function parsePage(file: string, markdown: string): Page {
  const tokens: MarkedToken[] = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type !== 'space') tokens.push(token as MarkedToken);
  });
  const slugger = new GithubSlugger();
  return {
    file,
    blocks: tokens.flatMap((token, index) => {
      if (token.type !== 'code') return [];
      const runs = !tokens[index - 1]?.raw.startsWith('<!-- not run: ');
      return { language: token.lang ?? '', text: token.text, runs };
    }),
    spans: tokens.flatMap((token) => (token.type === 'codespan' ? token.text : [])),
    links: tokens.flatMap((token) => (token.type === 'link' || token.type === 'image' ? token.href : [])),
    anchors: tokens.flatMap((token) => (token.type === 'heading' ? slugger.slug(token.text) : [])),
  };
}

export function readPage(file: string): Page {
  return parsePage(file, readFileSync(join(packageRoot(), file), 'utf8'));
}

export function readManual(): Page[] {
  return ['.', 'docs'].flatMap((folder) =>
    readdirSync(join(packageRoot(), folder), { recursive: folder === 'docs', encoding: 'utf8' })
      .filter((name) => name.endsWith('.md'))
      .map((name) => readPage(join(folder, name))),
  );
}
