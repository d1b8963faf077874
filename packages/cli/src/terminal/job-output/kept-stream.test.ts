import { copyAttempt } from './copy-attempt.ts';
import { type KeptStream, tailOffset } from './kept-stream.ts';

const streamOf =
  (text: string): KeptStream =>
  async (offset, limit = 4) => ({
    bytes: Buffer.from(text.slice(offset, offset + limit)),
    size: text.length,
    ended: true,
  });

describe('tailOffset', () => {
  const long = `${'x'.repeat(65_535)}\n`;
  it.each([
    ['', 3, 0],
    ['a\nb\nc\n', 2, 2],
    ['a\nb\nc', 2, 2],
    ['a\nb\n', 5, 0],
    ['a\nb\n', 0, 4],
    ['\n\n\n', 1, 2],
  ])('finds in %j the last %d lines', async (text, lines, offset) => {
    expect(await tailOffset(streamOf(text), lines)).toBe(offset);
  });

  it('counts line feeds at the edges of its pieces once', async () => {
    expect(await tailOffset(streamOf(long.repeat(4)), 3)).toBe(long.length);
  });

  it('looks back no further than it is told', async () => {
    expect(await tailOffset(streamOf(long), 1, 100)).toBe(long.length - 100);
  });
});

it('ends a copy although a daemon goes on writing', async () => {
  let [kept, copied] = ['0123456789', ''];
  const read: KeptStream = async (offset) => {
    const piece = await streamOf(kept)(offset);
    kept += 'more';
    return piece;
  };
  await copyAttempt([{ read, write: async (bytes) => void (copied += bytes) }], { follow: true });
  expect(copied).toBe('0123456789mo');
});
