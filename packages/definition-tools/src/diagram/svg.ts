import {
  childPath,
  childrenOf,
  type Unit,
  type UnitFamily,
  type UnitPath,
  unitType,
} from '@yakan/core-model';
import { displayWidth } from '@yakan/system/text/display-width.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { layOut, type Line, type Size } from './lay-out.ts';

interface Drawing extends Size {
  readonly markup: string;
}

interface SvgOptions {
  readonly depth: number;
  readonly automatic?: boolean;
}

const TITLE_HEIGHT = 28;
const PADDING = 10;
const BOX = { width: 120, height: 48 };
/** Of the monospace font, whose full-width characters take two. */
const COLUMN_PIXELS = { name: 8, note: 6.7 };
const NOTE_COLUMNS = 28;

const FILLS: Readonly<Record<UnitFamily, string>> = {
  group: '#f3f4f6',
  jobnet: '#e3edfb',
  link: '#ece6f8',
  'standard-job': '#ffffff',
  'flow-job': '#fdf3d0',
  'event-job': '#e2f5e6',
  'action-job': '#fde9dc',
};

const DEFINITIONS =
  '<defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">' +
  '<path d="M0 0L8 4L0 8z" fill="#475569"/></marker></defs>';

/** One picture with no script, style sheet or link. A nested jobnet is a frame around its own map. */
export function drawSvg(top: Unit, path: UnitPath, options: SvgOptions): string {
  const { markup, ...size } = drawUnit(top, path, path, options);
  const [width, height] = [size.width + 2 * PADDING, size.height + 2 * PADDING];
  return `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="monospace" font-size="13">
${DEFINITIONS}
<rect width="${width}" height="${height}" fill="#ffffff"/>
${placed(PADDING, PADDING, markup)}
</svg>
`;
}

function drawUnit(unit: Unit, path: UnitPath, name: string, options: SvgOptions): Drawing {
  const note = shorten([unitType(unit.type)?.word ?? unit.type, unit.comment ?? ''].join(' ').trim());
  const [nameWidth, noteWidth] = [
    displayWidth(name) * COLUMN_PIXELS.name,
    Math.ceil(displayWidth(note) * COLUMN_PIXELS.note),
  ];
  const labels = (noteX: number, noteY: number): string =>
    `<text x="${PADDING}" y="20" font-weight="bold">${asText(name)}</text>` +
    `<text x="${noteX}" y="${noteY}" font-size="11" fill="#475569">${asText(note)}</text>`;

  if (options.depth === 0 || childrenOf(unit).length === 0) {
    const size = { ...BOX, width: Math.max(BOX.width, Math.max(nameWidth, noteWidth) + 2 * PADDING) };
    return { ...size, markup: frame(unit, path, size) + labels(PADDING, 38) };
  }
  const below = { ...options, depth: options.depth - 1 };
  const drawings = new Map(
    childrenOf(unit).map((child) => [
      child.name,
      drawUnit(child, childPath(path, child.name), child.name, below),
    ]),
  );
  const sizeOf = (child: Unit): Size => {
    const { width, height } = drawings.get(child.name) ?? BOX;
    return { width, height };
  };
  const layout = layOut(unit, { automatic: options.automatic, sizeOf });
  const size = {
    width: Math.max(layout.width, nameWidth + noteWidth + 3 * PADDING),
    height: layout.height + TITLE_HEIGHT,
  };
  const map = [
    ...layout.lines.map(drawLine),
    ...layout.boxes.map((box) => placed(box.x, box.y, drawings.get(box.name)?.markup ?? '')),
  ];
  return {
    ...size,
    markup:
      frame(unit, path, size) +
      labels(nameWidth + 2 * PADDING, 20) +
      placed(0, TITLE_HEIGHT, `\n${map.join('\n')}\n`),
  };
}

function frame(unit: Unit, path: UnitPath, { width, height }: Size): string {
  const fill = FILLS[unitType(unit.type)?.family ?? 'group'];
  const stroke = unit.recovery ? 'stroke="#c0392b" stroke-dasharray="5 3"' : 'stroke="#64748b"';
  const tip = [path, unit.comment ?? ''].join(' ').trim();
  return `<title>${asText(tip)}</title><rect width="${width}" height="${height}" rx="6" fill="${fill}" ${stroke}/>`;
}

function drawLine({ points, kind }: Line): string {
  const dashes = kind === 'conditional' ? ' stroke-dasharray="5 3"' : '';
  const through = points.map(({ x, y }) => `${x},${y}`).join(' ');
  return `<polyline points="${through}" fill="none" stroke="#475569" stroke-width="1.5"${dashes} marker-end="url(#arrow)"/>`;
}

function placed(x: number, y: number, markup: string): string {
  return `<g transform="translate(${x} ${y})">${markup}</g>`;
}

function shorten(text: string): string {
  const characters = Array.from(text);
  if (displayWidth(text) <= NOTE_COLUMNS) return text;
  while (displayWidth(characters.join('')) >= NOTE_COLUMNS) characters.pop();
  return `${characters.join('')}…`;
}

/** XML has no way to write control characters or the two non-characters. */
function asText(text: string): string {
  return oneLine(text)
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);
}
