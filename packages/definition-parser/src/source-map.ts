import type { Unit } from '@yakan/core-model';
import type { FilePlace } from './diagnostic.ts';
import { placeFinder } from './syntax/locate-faults.ts';
import type { UnitBlock } from './syntax/unit-blocks.ts';

export interface SourceText {
  readonly file: string;
  readonly text: string;
}

interface Workbook {
  readonly relocate: <Found extends FilePlace>(found: Found) => Found;
}

/** Where units were written, for those who find more to say of them than the parser does. */
export class SourceMap {
  private readonly origins = new Map<Unit, { readonly source: SourceText; readonly block: UnitBlock }>();
  private readonly workbooks = new Map<string, Workbook>();

  add(unit: Unit, source: SourceText, block: UnitBlock): void {
    this.origins.set(unit, { source, block });
  }

  /** The text of this file was made from a workbook, so its places are cells. */
  addWorkbook(file: string, workbook: Workbook): void {
    this.workbooks.set(file, workbook);
  }

  fileOf(unit: Unit): string | undefined {
    return this.origins.get(unit)?.source.file;
  }

  /** Gives each spot the place of its key's first line, or else of its unit, in one pass over each text. */
  locate<Spot extends { readonly unit: Unit; readonly key?: string }>(
    spots: readonly Spot[],
  ): (Spot & FilePlace)[] {
    const bySource = new Map<SourceText, { readonly spot: Spot; readonly offset: number }[]>();
    for (const spot of spots) {
      const origin = this.origins.get(spot.unit);
      if (!origin) throw new Error(`The unit ${spot.unit.name} came from no file.`);
      const { source, block } = origin;
      const parameter = spot.unit.source.parameters.findIndex(({ key }) => key === spot.key);
      const inSource = bySource.get(source) ?? [];
      bySource.set(source, inSource);
      inSource.push({ spot, offset: block.parameterOffsets[parameter] ?? block.offset });
    }
    return [...bySource].flatMap(([{ file, text }, inSource]) => {
      const placeAt = placeFinder(file, text);
      const located = inSource
        .sort((a, b) => a.offset - b.offset)
        .map(({ spot, offset }) => ({ ...spot, ...placeAt(offset) }));
      const workbook = this.workbooks.get(file);
      return workbook ? located.map(workbook.relocate) : located;
    });
  }
}
