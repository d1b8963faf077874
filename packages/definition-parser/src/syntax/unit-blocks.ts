import { atOnce, type Parameter, sliceEvery, type Slices, type UnitSource } from '@yakan/core-model';
import type { Fault, TextFault } from '../diagnostic.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { type Statement, StatementScanner, type Token } from './statement-scanner.ts';
import {
  missingBrace,
  NESTED_TOO_DEEP,
  outsideUnit,
  strayBrace,
  TOO_MANY_ERRORS,
  TOO_MANY_FIELDS,
  TOO_MANY_STATEMENTS,
} from './syntax-faults.ts';

/** A `unit=` statement with its braces, and where each part stands in the text. */
export interface UnitBlock {
  readonly source: UnitSource & { parameters: Parameter[] };
  readonly offset: number;
  readonly parameterOffsets: number[];
  readonly children: UnitBlock[];
}

export interface UnitBlocks {
  readonly blocks: readonly UnitBlock[];
  readonly faults: readonly TextFault[];
  readonly unitCount: number;
  readonly relationCount: number;
}

/** Reads the structure of a definition, knowing nothing of what its keys mean. */
export function readUnitBlocks(text: string): UnitBlocks {
  return atOnce(readBlocksInSlices(text));
}

export function readBlocksInSlices(text: string): Slices<UnitBlocks> {
  return new BlockReader(text).read();
}

const TOKENS_A_SLICE = 10_000;
const SHORT_VALUE = 12;

class BlockReader {
  private readonly blocks: UnitBlock[] = [];
  private readonly open: UnitBlock[] = [];
  private readonly faults: TextFault[] = [];
  private readonly scanner: StatementScanner;
  /** Keys and owners, of which there are few, so that each is in memory once. */
  private readonly words = new Map<string, string>();
  /** Short ones such as `ty=j` recur in unit after unit. */
  private readonly shortParameters = new Map<string, Parameter>();
  private unitCount = 0;
  private relationCount = 0;
  private parameterCount = 0;
  private awaitingBrace: UnitBlock | undefined;

  constructor(text: string) {
    this.scanner = new StatementScanner(text, (fault, offset) => this.report(fault, offset));
  }

  *read(): Slices<UnitBlocks> {
    const isSliceFull = sliceEvery(TOKENS_A_SLICE);
    for (let token = this.scanner.next(); token; token = this.scanner.next()) {
      if (isSliceFull()) yield;
      this.take(token);
      const limit = this.exceededLimit();
      if (limit) {
        const offset = Math.max(token.offset, ...this.faults.map((fault) => fault.offset));
        // Half a tree would only draw faults that the whole does not have.
        return { ...this.result(), blocks: [], faults: [...this.faults, { ...limit, offset }] };
      }
    }
    for (const block of this.open) this.report(missingBrace('}', block.source.name), block.offset);
    return this.result();
  }

  private result(): UnitBlocks {
    const { blocks, faults, unitCount, relationCount } = this;
    return { blocks, faults, unitCount, relationCount };
  }

  private exceededLimit(): Fault | undefined {
    if (this.open.length > DEFINITION_LIMITS.nesting) return NESTED_TOO_DEEP;
    if (this.unitCount > DEFINITION_LIMITS.units || this.parameterCount > DEFINITION_LIMITS.parameters)
      return TOO_MANY_STATEMENTS;
    return this.faults.length >= DEFINITION_LIMITS.syntaxErrors ? TOO_MANY_ERRORS : undefined;
  }

  private take(token: Token): void {
    if (token.kind === 'unreadable') return;
    const awaiting = this.awaitingBrace;
    this.awaitingBrace = undefined;
    if (awaiting && token.kind === '{') return;
    if (awaiting) this.report(missingBrace('{', awaiting.source.name), awaiting.offset);

    if (token.kind === 'statement') {
      if (token.key === 'unit') this.openUnit(token);
      else this.addParameter(token);
    } else if (token.kind === '{' || !this.closeUnit()) {
      this.report(strayBrace(token.kind), token.offset);
    }
  }

  private openUnit({ value, offset }: Statement): void {
    const fields = value.split(',', 5).map((field) => field.trim());
    if (fields.length > 4) this.report(TOO_MANY_FIELDS, offset);
    const [name = '', mode = '', owner = '', resourceGroup = ''] = fields;
    const source = {
      name,
      mode,
      owner: this.shared(owner),
      resourceGroup: this.shared(resourceGroup),
      parameters: [],
    };
    const block: UnitBlock = { source, offset, parameterOffsets: [], children: [] };
    (this.open.at(-1)?.children ?? this.blocks).push(block);
    this.open.push(block);
    this.awaitingBrace = block;
    this.unitCount++;
  }

  /** Says whether one was open. */
  private closeUnit(): boolean {
    const source = this.open.pop()?.source;
    // A copy has none of the room that a growing array keeps in hand.
    if (source) source.parameters = source.parameters.slice();
    return source !== undefined;
  }

  private shared(word: string): string {
    const known = this.words.get(word);
    if (known === undefined) this.words.set(word, word);
    return known ?? word;
  }

  private parameter(key: string, value: string): Parameter {
    if (value.length > SHORT_VALUE) return { key: this.shared(key), value };
    const text = `${key}=${value}`;
    let known = this.shortParameters.get(text);
    if (!known) this.shortParameters.set(text, (known = { key: this.shared(key), value }));
    return known;
  }

  private addParameter({ key, value, offset }: Statement): void {
    this.parameterCount++;
    if (key === 'ar') this.relationCount++;
    const block = this.open.at(-1);
    if (!block) {
      this.report(outsideUnit(key), offset);
      return;
    }
    block.source.parameters.push(this.parameter(key, value));
    block.parameterOffsets.push(offset);
  }

  private report(fault: Fault, offset: number): void {
    this.faults.push({ ...fault, offset });
  }
}
