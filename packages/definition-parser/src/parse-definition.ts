import {
  atOnce,
  type PatternDialect,
  sliceEvery,
  type Slices,
  type TextEncoding,
  type Unit,
} from '@yakan/core-model';
import { NO_ELEMENTS } from './check/check-children.ts';
import { type Placement, TOP_LEVEL } from './check/placement.ts';
import { type Diagnostic, excerpt, type FileDiagnostic, type TextFault } from './diagnostic.ts';
import type { SourceMap, SourceText } from './source-map.ts';
import { definitionText } from './syntax/definition-text.ts';
import { locateFaults } from './syntax/locate-faults.ts';
import { NO_UNITS } from './syntax/syntax-faults.ts';
import { readBlocksInSlices, type UnitBlock } from './syntax/unit-blocks.ts';
import { buildUnit } from './units/build-unit.ts';
import { findFaults, UNITS_A_SLICE } from './units/check-unit.ts';

export interface Definition {
  /** The top-level units. Where there are errors, they are what could be made out, and must not be stored. */
  readonly units: readonly Unit[];
  /** In the order of the files and their lines. */
  readonly diagnostics: readonly Diagnostic[];
  /** Every `unit=` statement, valid or not. */
  readonly unitCount: number;
  /** Every `ar=` statement, valid or not. */
  readonly relationCount: number;
}

/** Several files, of which some may have been unreadable. */
export interface DefinitionFiles extends Omit<Definition, 'diagnostics'> {
  readonly diagnostics: readonly FileDiagnostic[];
}

export interface DefinitionFile {
  /** The name that diagnostics give. */
  readonly file: string;
  /** Bytes, or text that is decoded already. */
  readonly content: Uint8Array | string;
}

export interface ReadOptions {
  /** Detected from the bytes of each file when absent. */
  readonly encoding?: TextEncoding;
  /** Under `/` when absent. */
  readonly placement?: Placement;
  /** Of siblings with one name the last counts, with a warning, as under `ajsdefine -f`. Otherwise they are an error. */
  readonly laterReplaces?: boolean;
  /** How the site reads regular expressions. The default dialect when absent. */
  readonly patternDialect?: PatternDialect;
  /** Is told where each unit was written. */
  readonly sources?: SourceMap;
}

/** Where a unit was written, and the list that takes the faults of that file. */
interface Origin {
  readonly block: UnitBlock;
  readonly children: readonly Unit[];
  readonly faults: TextFault[];
}

const NONE: readonly Unit[] = [];

export function parseDefinition(text: string, options: ReadOptions & { readonly file: string }): Definition {
  return readDefinitions([{ file: options.file, content: text }], options);
}

export function readDefinition(
  bytes: Uint8Array,
  options: ReadOptions & { readonly file: string },
): Definition {
  return readDefinitions([{ file: options.file, content: bytes }], options);
}

/** The text of a file for another process to read, with the faults that only its bytes show. */
export function decodeDefinition(
  { file, content }: DefinitionFile,
  encoding?: TextEncoding,
): { readonly text: string; readonly diagnostics: readonly Diagnostic[] } {
  const { text, faults } = definitionText(content, encoding);
  return { text, diagnostics: locateFaults(file, text, faults) };
}

/** Reads files whose top-level units become siblings. It reports every fault it finds, and never throws. */
export function readDefinitions(files: readonly DefinitionFile[], options: ReadOptions = {}): Definition {
  return atOnce(readInSlices(files, options));
}

export function* readInSlices(files: readonly DefinitionFile[], options: ReadOptions): Slices<Definition> {
  const origins = new Map<Unit, Origin>();
  const standing = (siblings: Unit[]): Unit[] =>
    options.laterReplaces && siblings.length > 1 ? lastOfEachName(siblings, origins) : siblings;
  const isSliceFull = sliceEvery(UNITS_A_SLICE);
  function* build(blocks: readonly UnitBlock[], faults: TextFault[], source: SourceText): Slices<Unit[]> {
    const units: Unit[] = [];
    for (const block of blocks) {
      if (isSliceFull()) yield;
      const children =
        block.children.length > 0 ? standing(yield* build(block.children, faults, source)) : NONE;
      const unit = buildUnit(block.source, children);
      origins.set(unit, { block, children, faults });
      options.sources?.add(unit, source, block);
      units.push(unit);
    }
    return units;
  }

  const parsed = [];
  for (const { file, content } of files) {
    const { text, faults: textFaults, worthParsing } = definitionText(content, options.encoding);
    const structure = yield* readBlocksInSlices(worthParsing ? text : '');
    const faults = [...textFaults, ...structure.faults];
    if (structure.unitCount === 0 && faults.length === 0) faults.push({ ...NO_UNITS, offset: 0 });
    parsed.push({
      ...structure,
      file,
      text,
      faults,
      units: yield* build(structure.blocks, faults, { file, text }),
    });
  }

  const units = standing(parsed.flatMap((file) => file.units));
  const toldOfElements = new Set<readonly TextFault[]>();
  const writtenChildren = (unit: Unit): readonly Unit[] => origins.get(unit)?.children ?? [];
  const { placement = TOP_LEVEL, patternDialect } = options;
  const found = yield* findFaults(units, placement, writtenChildren, { patternDialect });
  for (const { fault, unit, parameter } of found) {
    const origin = origins.get(unit);
    if (!origin || (fault === NO_ELEMENTS && toldOfElements.has(origin.faults))) continue;
    if (fault === NO_ELEMENTS) toldOfElements.add(origin.faults);
    origin.faults.push({
      ...fault,
      ...(options.sources && { unit }),
      offset: origin.block.parameterOffsets[parameter ?? -1] ?? origin.block.offset,
    });
  }

  return {
    units,
    diagnostics: parsed.flatMap(({ file, text, faults }) => locateFaults(file, text, faults)),
    unitCount: parsed.reduce((sum, file) => sum + file.unitCount, 0),
    relationCount: parsed.reduce((sum, file) => sum + file.relationCount, 0),
  };
}

function lastOfEachName(siblings: readonly Unit[], origins: ReadonlyMap<Unit, Origin>): Unit[] {
  const last = new Map(siblings.map((unit) => [unit.name, unit]));
  for (const unit of siblings) {
    const origin = last.get(unit.name) === unit ? undefined : origins.get(unit);
    origin?.faults.push({
      code: 'replaced-unit',
      offset: origin.block.offset,
      message: {
        en: `${excerpt(unit.name)} is defined again later, so this definition is not used.`,
        ja: `${excerpt(unit.name)} は後でもう一度定義されているため、この定義は使われません。`,
      },
    });
  }
  return [...last.values()];
}
