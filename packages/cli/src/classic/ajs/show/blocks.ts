import { parentPath } from '@yakan/core-model';
import type { Row } from './row.ts';

export type Block = readonly [Row, ...Row[]];

/** The rows under one title: those that follow each other within one generation and one parent. */
export function blocksOf(rows: readonly Row[]): Block[] {
  const blocks: [Row, ...Row[]][] = [];
  for (const row of rows) {
    const block = blocks.at(-1);
    const continues =
      block?.[0].generation === row.generation &&
      parentPath(block[0].unit.path) === parentPath(row.unit.path);
    if (continues) block.push(row);
    else blocks.push([row]);
  }
  return blocks;
}
