import { decodeText, type TextEncoding, type Unit } from '@yakan/core-model';
import { buildUnit } from './build/build-unit.ts';
import type { Diagnostic } from './diagnostic.ts';
import { locateFaults } from './syntax/locate-faults.ts';
import { readUnitBlocks, type UnitBlock } from './syntax/unit-blocks.ts';

export interface Definition {
  readonly units: readonly Unit[];
  readonly diagnostics: readonly Diagnostic[];
  readonly unitCount: number;
  readonly relationCount: number;
}

export function parseDefinition(text: string, { file }: { readonly file: string }): Definition {
  const lines = text.replace(/\r\n?/g, '\n');
  const { blocks, faults, unitCount, relationCount } = readUnitBlocks(lines);
  const build = (block: UnitBlock): Unit => buildUnit(block.source, block.children.map(build));
  return {
    units: blocks.map(build),
    diagnostics: locateFaults(file, lines, faults),
    unitCount,
    relationCount,
  };
}

export function readDefinition(
  bytes: Uint8Array,
  options: { readonly file: string; readonly encoding?: TextEncoding },
): Definition {
  return parseDefinition(decodeText(bytes, options.encoding).text, options);
}
