// Damages a valid input in ways that a seed decides, and feeds it to its parser.
import { createContext, Script } from 'node:vm';
import { encodeText } from '../../packages/core-model/src/index.ts';
import type { Target } from './fuzz-targets.ts';
import { readingOf } from './readers.ts';

/** Far above what any input takes, even on a loaded machine. */
const HANG_MS = 60_000;

const WORDS = [
  ...Array.from('{}()[]<>"\'`\\#$?*;:,=/-+.% \t\r\n\0\x1a\u2028\u3000\ufeff１髙😀'),
  ...['/*', '*/', '$(', '${', '0', '-1', '99', '1e9', '9'.repeat(25), '__proto__', 'constructor', 'null'],
].map((word) => Buffer.from(word));

/** Gives a whole number below its argument. */
type Draw = (below: number) => number;

function drawFrom(seed: number): Draw {
  let state = seed;
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % Math.max(1, below);
  };
}

const noise = (draw: Draw, length: number) => Buffer.from(Array.from({ length }, () => draw(256)));
const word = (draw: Draw) => WORDS[draw(WORDS.length)];

function piece(bytes: Buffer, draw: Draw, longest: number) {
  const start = draw(bytes.length);
  return bytes.subarray(start, start + 1 + draw(longest));
}

function mutate(bytes: Buffer, draw: Draw): Buffer {
  const at = draw(bytes.length + 1);
  const put = (added: Uint8Array, removed: number) =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  const changes = [
    () => put(word(draw), 0),
    () => put(word(draw), 1 + draw(4)),
    () => put(noise(draw, 1), 1),
    () => put(Buffer.of((bytes[at] ?? 0) ^ (1 << draw(7))), 1),
    () => put(Buffer.alloc(0), 1 + draw(12)),
    () => put(piece(bytes, draw, 40), 0),
    () => put(piece(bytes, draw, 8), draw(8)),
    () => bytes.subarray(0, at),
  ];
  return changes[draw(changes.length)]();
}

/** A long run of one piece finds deep recursion, and patterns whose time grows with its square. */
function swell(bytes: Buffer, draw: Draw, size: number): Buffer {
  const at = draw(bytes.length);
  const unit = [word(draw), bytes.subarray(at, at + 1), bytes.subarray(at, at + 1 + draw(40))][draw(3)];
  if (unit.length === 0) return bytes;
  const run = Buffer.alloc(size - (size % unit.length), unit);
  return Buffer.concat([
    bytes.subarray(0, at),
    run,
    draw(2) ? word(draw) : Buffer.alloc(0),
    bytes.subarray(at),
  ]);
}

export function inputOf({ sample, mostBytes }: Target, seed: number, swollenBytes: number): Buffer {
  const draw = drawFrom(seed);
  const kind = draw(20);
  if (kind === 0) return noise(draw, draw(300));
  if (kind <= 2) return swell(sample, draw, Math.min(swollenBytes, mostBytes ?? Infinity));
  let bytes = kind === 3 ? Buffer.from(encodeText(sample.toString(), 'utf-16le')) : sample;
  for (let count = 1 + draw(1 + draw(6)); count > 0; count--) bytes = mutate(bytes, draw);
  return bytes;
}

const call = new Script('feed()');
const context = createContext({});

/** Throws if the parser crashes, never answers, or loops before it first waits. */
export async function feed(target: Target, input: Buffer): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  context.feed = () => target.feed(input);
  const hang = new Promise((_, reject) => (timer = setTimeout(reject, HANG_MS, new Error('It hangs.'))));
  const reading = readingOf(() => call.runInContext(context, { timeout: HANG_MS }));
  await Promise.race([reading, hang]).finally(() => clearTimeout(timer));
}
