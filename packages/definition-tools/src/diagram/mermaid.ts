import { childrenOf, isJobnet, ROOT_PATH, type Unit, type UnitPath } from '@yakan/core-model';

/** A flowchart with a subgraph for each unit that holds others. Identifiers are numbers, never users' names. */
export function drawMermaid(top: Unit, path: UnitPath, depth: number): string {
  const lines = ['flowchart LR'];
  let count = 0;
  const drawChildren = (parent: Unit, indent: string, levels: number): void => {
    const ids = new Map(childrenOf(parent).map((child) => [child.name, draw(child, indent, levels - 1)]));
    for (const { from, to, kind } of isJobnet(parent) ? parent.relations : [])
      if (ids.has(from) && ids.has(to))
        lines.push(`${indent}${ids.get(from)} ${kind === 'conditional' ? '-.->' : '-->'} ${ids.get(to)}`);
  };
  const draw = (unit: Unit, indent: string, levels: number): string => {
    const [id, label] = [`u${count++}`, `"${asText(unit.name)}"`];
    if (levels > 0 && childrenOf(unit).length > 0) {
      lines.push(`${indent}subgraph ${id} [${label}]`, `${indent}  direction LR`);
      drawChildren(unit, `${indent}  `, levels);
      lines.push(`${indent}end`);
    } else if ('children' in unit) lines.push(`${indent}${id}[[${label}]]`);
    else lines.push(unit.kind === 'judgment-job' ? `${indent}${id}{${label}}` : `${indent}${id}[${label}]`);
    if (unit.recovery) lines.push(`${indent}style ${id} stroke:#c0392b,stroke-dasharray:4`);
    return id;
  };
  if (path === ROOT_PATH) drawChildren(top, '  ', depth);
  else draw(top, '  ', depth);
  return `${lines.join('\n')}\n`;
}

/** Even in quotes Mermaid reads HTML, Markdown and formulas, so all but letters, digits and joints is an entity. */
function asText(name: string): string {
  return name.replace(
    /(?<=[\p{L}\p{N}])([_.-])(?=[\p{L}\p{N}])|[^\p{L}\p{N}]/gu,
    (char, joint?: string) => joint ?? `#${char.codePointAt(0)};`,
  );
}
