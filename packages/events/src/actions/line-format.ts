// Versions 1 and 2 of the automated action definition file, in which an action is one line:
//   +1 $4107 /message/,/basic/,/detail/,/severities/ NAME=/value/ : u=user d=host command
// They are read into the blocks of the later versions, as JP1's own converter does.
import { type Message, SEVERITIES, splitLines, statementLines } from '@yakan/core-model';
import type { Block } from './definition-blocks.ts';
import type { Faults, Statement } from './faults.ts';

const OLD_VERSION = /^DESC_VERSION\s*=\s*[12]$/;
const PATTERN_KEYS = ['B.MESSAGE', 'B.BASIC', 'B.DETAIL'];
const SETTINGS: Readonly<Record<string, string>> = { u: 'usr', e: 'var', d: 'hst', dt: 'det', rt: 'ret' };
const LEVELS = Object.values(SEVERITIES);

/** A file without DESC_VERSION is of version 1, unless it plainly has blocks. */
export function isInLineFormat(source: string): boolean {
  const first = statementLines(source)[0]?.text ?? '';
  return OLD_VERSION.test(first) || /^[:+&$*]/.test(first);
}

export function readLineFormat(source: string, faults: Faults): Block[] {
  const written = splitLines(source);
  const blocks: Block[] = [];
  let actions = 0;
  for (const [index, { line, text }] of joinedLines(source).entries()) {
    if (index === 0 && OLD_VERSION.test(text)) continue;
    const watch = /^:\s*state_watch\s*=\s*(\S+)$/.exec(text)?.[1];
    if (watch !== undefined) {
      const parameters = new Map([['sta', { line, text: watch }]]);
      blocks.push({ kind: 'cmn', line, name: '', parameters, conditions: [] });
      continue;
    }
    if (!text.startsWith('&')) actions++;
    const block: Block = {
      kind: 'act',
      line,
      name: `action-${actions}`,
      parameters: new Map(),
      conditions: [],
    };
    const above = written[line - 2]?.trim() ?? '';
    if (above.startsWith('#')) block.parameters.set('cmt', { line, text: above.slice(1).trim() });
    const fault = new ActionLine(text, block).read();
    if (fault) faults.add(line, fault);
    else blocks.push(block);
  }
  return blocks;
}

/** A line that ends with one backslash goes on in the next. */
function joinedLines(source: string): Statement[] {
  const joined: { line: number; parts: string[] }[] = [];
  let continuesAt: number | undefined;
  for (const { line, text, written } of statementLines(source)) {
    const parts = line === continuesAt ? joined.at(-1)?.parts : undefined;
    if (parts) parts.push((parts.pop() ?? '').slice(0, -1), written.trimEnd());
    else joined.push({ line, parts: [text] });
    continuesAt = text.endsWith('\\') && !text.endsWith('\\\\') ? line + 1 : undefined;
  }
  return joined.map(({ line, parts }) => ({ line, text: parts.join('') }));
}

class ActionLine {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly block: Block,
  ) {}

  /** Fills the block, or says why it cannot. */
  read(): Message | undefined {
    const group = this.take(/\+\d+|&/y);
    if (group) this.set('prm', group.replace('+', ''));
    const event = this.take(/\*|\$[\da-f]+(?::[\da-f]+(?=[\s:/,]))?/iy);
    if (!event) return this.expected('$ID, *');
    this.set('eid', event.replace('$', ''));

    const patterns = [this.pattern()];
    while (patterns.length <= PATTERN_KEYS.length && this.take(/,/y)) patterns.push(this.pattern());
    PATTERN_KEYS.forEach((key, index) => this.search(key, patterns[index]));
    const levels = patterns[PATTERN_KEYS.length];
    if (levels && !this.limitLevels(levels)) {
      return {
        en: `/${levels.slice(0, 40)}/ is no list of severities; write /Error Warning/, or /---EW---/ with the places of EACEWNID`,
        ja: `/${levels.slice(0, 40)}/ は重大度の指定ではありません。/Error Warning/、または EACEWNID の位置に合わせて /---EW---/ のように指定してください`,
      };
    }

    for (let name; (name = this.take(/@?\w+=/y)); this.take(/,/y)) {
      const pattern = this.pattern();
      if (pattern === undefined) return this.expected('/.../');
      this.search(`E.${name.slice(0, -1)}`, pattern);
    }
    if (!this.take(/:/y)) return this.expected('/.../, NAME=/.../, :');

    for (let setting; (setting = this.take(/(?:[ued]|[dr]t)=(?:"[^"]*"|\S*)/y));) {
      const [, name = '', quoted, bare = ''] = /^(\w+)=(?:"(.*)"|(.*))$/.exec(setting) ?? [];
      if (this.block.parameters.has(SETTINGS[name] ?? name))
        return { en: `${name}= is given twice`, ja: `${name}= が重複しています` };
      this.set(SETTINGS[name] ?? name, quoted ?? bare);
    }
    const command = this.text.slice(this.at).trim();
    this.set(command === '<RULE>' ? 'rul' : 'cmd', command);
    return undefined;
  }

  /** Passes over blanks, and then over `syntax` if it is there. */
  private take(syntax: RegExp): string | undefined {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    syntax.lastIndex = this.at;
    const taken = syntax.exec(this.text)?.[0];
    this.at += taken?.length ?? 0;
    return taken;
  }

  private pattern(): string | undefined {
    if (!this.take(/\//y)) return undefined;
    const from = this.at;
    let end = from;
    while (end < this.text.length && this.text[end] !== '/') end += this.text[end] === '\\' ? 2 : 1;
    if (end >= this.text.length) {
      this.at = from - 1;
      return undefined;
    }
    this.at = end + 1;
    return this.text.slice(from, end).replace(/\\./gs, (escape) => (escape === '\\/' ? '/' : escape));
  }

  private search(key: string, pattern: string | undefined): void {
    if (pattern) this.require(`${key} REGEX ${pattern.replace(/[% \t]/g, encodeURIComponent)}`);
  }

  private limitLevels(written: string): boolean {
    const levels = /^[E-][A-][C-][E-][W-][N-][I-][D-]$/.test(written)
      ? LEVELS.filter((_, index) => written[index] !== '-')
      : written.trim().split(/[\s,|]+/);
    if (levels.length === 0 || !levels.every((level) => LEVELS.includes(level))) return false;
    this.require(`E.SEVERITY IN ${levels.join(' ')}`);
    return true;
  }

  private require(text: string): void {
    this.block.conditions.push({ line: this.block.line, text });
  }

  private set(key: string, text: string): void {
    this.block.parameters.set(key, { line: this.block.line, text });
  }

  private expected(forms: string): Message {
    const column = this.at + 1;
    return {
      en: `expected one of these in column ${column}: ${forms}`,
      ja: `${column} 桁目に指定できるのは ${forms} です`,
    };
  }
}
