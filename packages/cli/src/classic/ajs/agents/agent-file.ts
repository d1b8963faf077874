import { errorText, type Message, statementLines, verbatim, YakanError } from '@yakan/core-model';
import { trimQuotedCells } from '@yakan/definition-tools/csv/csv-blanks.ts';
import { type Options, parse } from 'csv-parse/sync';
import type { ValueType } from '../../../arguments/declaration.ts';
import { readTextFile } from '../../../files/text-file.ts';
import { type AgentRequest, BANDS, type GroupRequest, MEMBERS, restrictionBy } from './agent-options.ts';

const COLUMNS = 7;
/** The parser's own trimming knows no no-break or full-width space. */
const CSV: Options = { trim: true, cast: (cell, { quoting }) => (quoting ? cell : cell.trim()) };

export interface AgentLine {
  /** The file and the line. */
  readonly place: string;
  readonly cells: readonly string[];
}

export type AgentDefinition =
  | { readonly kind: 'agent'; readonly request: AgentRequest }
  | { readonly kind: 'group'; readonly request: GroupRequest };

/** The lines that define something: neither empty, nor a comment (`#`), nor a heading (`$`). */
export async function readAgentFile(file: string): Promise<AgentLine[]> {
  return statementLines((await readTextFile(file)).text).flatMap(({ line, text }) => {
    const place = `${file}:${line}`;
    // A spreadsheet saves an empty row as commas.
    if (/^("?[#$]|[\s,]*$)/.test(text)) return [];
    try {
      return parse(trimQuotedCells(text), CSV).map((cells) => ({ place, cells }));
    } catch (error) {
      throw located(place, fault(verbatim(errorText(error).replace(/ at line 1\b/, ''))));
    }
  });
}

/** The columns are A or G, name, host, limits, members, restriction and description. */
export function definitionIn({ cells }: AgentLine): AgentDefinition {
  const [flag, name = '', host, bands, members, restriction, description] = cells;
  if (!cells.slice(COLUMNS).some(Boolean)) {
    const common = { name, restriction: valueOf(restrictionBy('code'), restriction), description };
    if (flag === 'A' && !members)
      return { kind: 'agent', request: { ...common, host: host || undefined, bands: valueOf(BANDS, bands) } };
    if (flag === 'G' && !host && !bands)
      return { kind: 'group', request: { ...common, members: valueOf(MEMBERS, members) } };
  }
  throw fault({
    en: 'Expected A,name,host,limits,,restriction,description or G,name,,,members,restriction,description. A list goes in double quotes.',
    ja: '「A,名前,ホスト,実行多重度,,状態,説明文」または「G,名前,,,実行エージェント,状態,説明文」の形式で書いてください。複数の値は " で囲みます。',
  });
}

export function located(place: string, error: unknown): unknown {
  if (!(error instanceof YakanError)) return error;
  const { code, text, hint } = error;
  return new YakanError(code, { en: `${place}: ${text.en}`, ja: `${place}: ${text.ja}` }, hint);
}

function valueOf<Value>(type: ValueType<Value>, cell: string | undefined): Value | undefined {
  const value = cell ? type.parse(cell) : undefined;
  if (!cell || value !== undefined) return value;
  throw fault({
    en: `"${cell}" is not valid. Give ${type.expected.en}.`,
    ja: `"${cell}" は正しくありません。指定できる値: ${type.expected.ja}`,
  });
}

function fault(text: Message): YakanError {
  return new YakanError('bad-file', text);
}
