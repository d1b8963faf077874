import { requireUnit, ROOT_PATH, walkUnits } from '@yakan/core-model';
import { findUnits } from '@yakan/definition-parser';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import type { ImpactOptions } from './impact.ts';
import { unitSource } from './unit-source.ts';

export interface FindOptions extends ImpactOptions {
  readonly unit?: string;
  readonly name?: string;
  readonly type?: string[];
  readonly key?: string[];
  readonly text?: string;
  readonly literal?: true;
  readonly ignoreCase?: true;
}

/** Exits as grep(1) does: 0 if something was found, 1 if not, 2 for trouble. */
export async function find(files: readonly string[], options: FindOptions): Promise<void> {
  const { name, type: types, text, literal, ignoreCase } = options;
  const keys = options.key?.map((written) => {
    const [key = '', ...pattern] = written.split('=');
    return { key, value: pattern.length > 0 ? pattern.join('=') : undefined };
  });
  const query = { name, types, keys, text, literal, ignoreCase };
  const source = await unitSource(options.unit ?? ROOT_PATH, files, options);
  const { unit } = source;
  const { units } =
    source.kind === 'files'
      ? { units: [...findUnits(walkUnits(requireUnit(source.root, unit), unit), query)] }
      : await createClient().call('units/find', { service: source.service, unit, ...query });

  if (units.length === 0) process.exitCode = 1;
  if (options.json) printJson({ units });
  else {
    const rows = units.map(({ path, type, matches }) => [
      path,
      type,
      matches.map(({ key, value }) => `${key}=${value}`).join('  '),
    ]);
    printLines(formatTable(rows.map((row) => row.map(oneLine))));
  }
}
