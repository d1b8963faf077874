import { childPath, childrenOf, requireUnit, ROOT_PATH, rootGroup, type Unit } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import { drawMermaid } from '@yakan/definition-tools/diagram/mermaid.ts';
import { drawSvg } from '@yakan/definition-tools/diagram/svg.ts';
import { createClient } from '@yakan/service/client/client.ts';
import { write } from '../../terminal/output.ts';
import { type SourceOptions, unitSource } from '../search/unit-source.ts';

export interface GraphOptions extends SourceOptions {
  readonly unit?: string;
  readonly format: 'svg' | 'mermaid';
  readonly autoLayout?: true;
  readonly depth?: number;
}

export async function graph(files: readonly string[], options: GraphOptions): Promise<void> {
  const { format, autoLayout, depth = Infinity } = options;
  const source = await unitSource(options.unit ?? ROOT_PATH, files, options);
  const unit =
    source.kind === 'files'
      ? requireUnit(source.root, source.unit)
      : await fetchUnit(source.unit, source.service);
  // A frame for `/` around one unit would say nothing.
  const [only, second] = source.unit === ROOT_PATH ? childrenOf(unit) : [];
  const [top, path] = only && !second ? [only, childPath(ROOT_PATH, only.name)] : [unit, source.unit];
  write(
    format === 'svg' ? drawSvg(top, path, { depth, automatic: autoLayout }) : drawMermaid(top, path, depth),
  );
}

async function fetchUnit(path: string, service?: string): Promise<Unit> {
  const { text } = await createClient().call('units/text', { service, unit: path });
  // It passed the checks in its own place, which is not the top.
  const { units } = parseDefinition(text, { file: path });
  return (path === ROOT_PATH ? undefined : units[0]) ?? rootGroup(units);
}
