import type { Message } from '../errors/message.ts';

/** JP1 on Linux reads POSIX basic regular expressions, or extended ones where a site has chosen so. */
export type PatternDialect = 'basic' | 'extended';

export const DEFAULT_PATTERN_DIALECT: PatternDialect = 'basic';

/** The passing-information job reads the extended dialect whatever the site has chosen. */
export const EXTRACTION_DIALECT: PatternDialect = 'extended';

export type Translation =
  | { readonly kind: 'translated'; readonly re2: string }
  | { readonly kind: 'refused'; readonly reason: Message };

/** RE2's limit, which holds for the product of nested counts as well. */
const MOST_REPEATS = 1000;

/** Operators that the basic dialect writes with a backslash, and the extended one without. */
const SWAPPED = new Set('(){}|+?');
const KEPT_ESCAPES = new Set('dDsSwWnrt');
const CLASS_NAME = /^\[:(?:alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):\]/;

/** Rewrites a JP1 pattern in the syntax of RE2, which matches in linear time, or says why it cannot. */
export function translatePattern(pattern: string, dialect: PatternDialect): Translation {
  try {
    return { kind: 'translated', re2: new Translator(pattern, dialect).alternatives(0).re2 };
  } catch (error) {
    if (error instanceof Refusal) return { kind: 'refused', reason: error.reason };
    throw error;
  }
}

class Refusal extends Error {
  readonly reason: Message;

  constructor(en: string, ja: string) {
    super(en);
    this.reason = { en, ja };
  }
}

interface Piece {
  readonly re2: string;
  /** The largest product of the counts within it. */
  readonly repeats: number;
  readonly shape: 'atom' | 'repetition' | 'anchor';
}

class Translator {
  constructor(
    private rest: string,
    private readonly dialect: PatternDialect,
  ) {}

  alternatives(depth: number): Piece {
    if (depth > 100) throw new Refusal('groups are nested too deeply', 'グループの入れ子が深すぎます');
    const branches = [this.branch(depth)];
    while (this.take('|')) branches.push(this.branch(depth));
    return {
      re2: branches.map((pieces) => pieces.map(({ re2 }) => re2).join('')).join('|'),
      repeats: branches.flat().reduce((most, { repeats }) => Math.max(most, repeats), 1),
      shape: 'atom',
    };
  }

  private branch(depth: number): Piece[] {
    const pieces: Piece[] = [];
    while (!this.endsBranch(depth)) {
      const last = pieces.at(-1);
      const repeated = last && last.shape !== 'anchor' ? this.repetition(last) : undefined;
      if (repeated) pieces[pieces.length - 1] = repeated;
      else pieces.push(this.atom(depth, last === undefined));
    }
    return pieces;
  }

  private endsBranch(depth: number): boolean {
    return this.rest === '' || this.sees('|') || (depth > 0 && this.sees(')'));
  }

  private repetition(piece: Piece): Piece | undefined {
    const sign = ['*', '+', '?'].find((operator) => this.take(operator));
    const { re2, count } = sign === undefined ? (this.count() ?? {}) : { re2: sign, count: 1 };
    if (re2 === undefined || count === undefined) return undefined;
    const repeats = piece.repeats * Math.max(count, 1);
    if (repeats > MOST_REPEATS) {
      throw new Refusal(
        `it repeats more than ${MOST_REPEATS} times`,
        `繰り返しの回数が ${MOST_REPEATS} を超えています`,
      );
    }
    // RE2 would read `a*?` as a lazy match; POSIX reads it as `(a*)?`.
    const operand = piece.shape === 'repetition' ? `(?:${piece.re2})` : piece.re2;
    return { re2: operand + re2, repeats, shape: 'repetition' };
  }

  private count(): { re2: string; count: number } | undefined {
    if (!this.take('{')) return undefined;
    const [written = '', least = '', comma = '', most = ''] = /^(\d*)(,?)(\d*)/.exec(this.rest) ?? [];
    this.skip(written);
    if (written === '' || !this.take('}') || (most !== '' && Number(most) < Number(least))) {
      throw new Refusal(
        'a count must be {n}, {n,} or {n,m}, with n not above m',
        '繰り返しの回数は {n}、{n,}、{n,m}（n は m 以下）のいずれかで指定します',
      );
    }
    return { re2: `{${Number(least)}${comma}${most && Number(most)}}`, count: Number(most || least) };
  }

  private atom(depth: number, isFirst: boolean): Piece {
    if (this.take('(')) {
      const inner = this.alternatives(depth + 1);
      if (!this.take(')')) throw new Refusal('a group is not closed', 'グループが閉じられていません');
      return { ...inner, re2: `(${inner.re2})` };
    }
    const extended = this.dialect === 'extended';
    if (!extended && this.sees(')'))
      throw new Refusal('\\) closes no group', '\\) に対応する \\( がありません');
    if (this.sees('{') || (extended && /^[*+?]/.test(this.rest))) {
      throw new Refusal('a repetition has nothing before it', '繰り返しの指定の前に文字がありません');
    }
    const character = this.next();
    if (character === '\\') return this.escape();
    if (character === '[') return atom(this.bracket());
    if (character === '.') return atom('.');
    if (character === '^' && (extended || isFirst)) return anchor('^');
    if (character === '$' && (extended || this.endsBranch(depth))) return anchor('$');
    return atom(literal(character));
  }

  private escape(): Piece {
    const character = this.next();
    if (character === '') throw new Refusal('it ends with a backslash', '末尾が \\ で終わっています');
    if (KEPT_ESCAPES.has(character)) return atom(`\\${character}`);
    if (character === 'b' || character === 'B') return anchor(`\\${character}`);
    if (/[1-9]/.test(character)) {
      throw new Refusal(
        `the back-reference \\${character} cannot be matched in linear time`,
        `後方参照 \\${character} は線形時間で照合できないため使用できません`,
      );
    }
    if (character === '<' || character === '>') {
      throw new Refusal(
        `\\${character} is not supported; \\b matches at either end of a word`,
        `\\${character} は使用できません。単語の境界には \\b を使用してください`,
      );
    }
    if (/[a-z0]/i.test(character)) {
      throw new Refusal(
        `\\${character} has no meaning; a backslash itself is written \\\\`,
        `\\${character} という指定はありません。\\ そのものは \\\\ と記述します`,
      );
    }
    return atom(literal(character));
  }

  /** Within brackets a backslash is an ordinary character, and so is a `]` that comes first. */
  private bracket(): string {
    const negation = this.rest.startsWith('^') ? this.next() : '';
    let members = this.member();
    while (!this.rest.startsWith(']')) members += this.member();
    this.next();
    return `[${negation}${members}]`;
  }

  private member(): string {
    const named = CLASS_NAME.exec(this.rest)?.[0];
    if (named !== undefined) return this.skip(named);
    if (/^\[[:.=]/.test(this.rest)) {
      throw new Refusal(
        'it has an unknown class [:name:], a collating symbol or an equivalence class',
        '不明な文字クラス [:名前:]、照合記号、または等価クラスが含まれています',
      );
    }
    const from = this.next();
    if (from === '') throw new Refusal('a [ is not closed', '[ が閉じられていません');
    if (!/^-[^\]]/.test(this.rest)) return literal(from);
    this.next();
    const to = this.next();
    if ((to.codePointAt(0) ?? 0) < (from.codePointAt(0) ?? 0)) {
      throw new Refusal(`the range ${from}-${to} runs backwards`, `範囲 ${from}-${to} の順序が逆です`);
    }
    return `${literal(from)}-${literal(to)}`;
  }

  private sees(operator: string): boolean {
    return this.rest.startsWith(this.written(operator));
  }

  private take(operator: string): boolean {
    return this.sees(operator) && this.skip(this.written(operator)) !== '';
  }

  private written(operator: string): string {
    return this.dialect === 'basic' && SWAPPED.has(operator) ? `\\${operator}` : operator;
  }

  private next(): string {
    const [character = ''] = this.rest;
    return this.skip(character);
  }

  private skip(text: string): string {
    this.rest = this.rest.slice(text.length);
    return text;
  }
}

function atom(re2: string): Piece {
  return { re2, repeats: 1, shape: 'atom' };
}

function anchor(re2: string): Piece {
  return { re2, repeats: 1, shape: 'anchor' };
}

function literal(character: string): string {
  return /[\\^$.*+?()[\]{}|:-]/.test(character) ? `\\${character}` : character;
}
