// Files as people save them, and as nobody should: every reader against every variant.
import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inOutputForm } from '../../packages/cli/src/arguments/output-form.ts';
import { formatBytes } from '../../packages/cli/src/yakan/changes/format-files.ts';
import { decodeText, encodeText } from '../../packages/core-model/src/index.ts';
import { printUnit, readDefinition } from '../../packages/definition-parser/src/index.ts';
import { ShellMacros } from '../../packages/executor/src/macros/shell-macros.ts';
import { agentName } from '../../packages/server/src/agents/operations/request-parts.ts';
import { queueName } from '../../packages/server/src/queues/request-parts.ts';
import { readSettingsFile } from '../../packages/system/src/files/settings-file.ts';
import { createTestFolder } from '../support/folders.ts';
import { fuzzTargets } from './fuzz-targets.ts';
import { feed, inputOf } from './fuzz.ts';
import { type Reader, READERS, readingOf } from './readers.ts';
import { JAPANESE } from './samples.ts';
import { damaged, typed, VARIANTS, withFullWidthNumbers } from './variants.ts';

function siteOf({ file, read }: Reader) {
  const path = join(createTestFolder(), file);
  const readWith = (make: () => unknown) => {
    rmSync(path, { force: true });
    make();
    return readingOf(() => read(path));
  };
  return { path, readWith, readAs: (content) => readWith(() => writeFileSync(path, content)) };
}

describe.each(Object.entries(READERS))('the reader of %s', (_, reader) => {
  const { sample, refuses, keeps } = reader;
  const { path, readWith, readAs } = siteOf(reader);
  const refusedAt = (line: string) => ({
    refusal: expect.stringMatching(`${reader.file}(:|: line )${line}: .`),
  });

  it('takes each variant for the clean file', async () => {
    const clean = await readAs(typed(sample));
    expect(clean).toEqual({ meaning: expect.anything() });
    const [found, wanted] = [{}, {}];
    for (const [name, variant] of VARIANTS.filter(([each]) => !keeps?.test(each))) {
      found[name] = await readAs(variant(sample));
      wanted[name] = refuses?.test(name) ? refusedAt('\\d+') : clean;
    }
    expect(found).toEqual(wanted);
    for (const text of withFullWidthNumbers(sample))
      expect([clean, refusedAt('\\d+')]).toContainEqual(await readAs(text));
    for (const bytes of keeps?.test('damaged') ? [] : damaged(sample))
      expect(await readAs(bytes)).toEqual({
        refusal: expect.stringMatching(/(:|line )2: .*(not valid|NUL)/),
      });
  });

  if (!reader.unattended) return;
  it('refuses a file without end, and waits for no pipe', async () => {
    const refused = { refusal: expect.stringContaining(path) };
    expect(await readWith(() => symlinkSync('/dev/zero', path))).toEqual(refused);
    expect(await readWith(() => execFileSync('mkfifo', [path]))).toEqual(refused);
  });
});

describe('limits', () => {
  it.each(
    [
      ['calendar', '\n'.repeat(1_000_001), 'more than 1000000 lines'],
      ['schedule', 'PLAN=a;{\n'.repeat(100), 'plan:31: Jobnets are nested more than 30 levels'],
      ['response actions', '[\n'.repeat(100), 'actions.json:65: JSON may have 64 levels'],
      ['response actions', `[[${'1,'.repeat(500_001)}1]`, '500000 values'],
      ['HTTP connection', `URL=http://127.0.0.1/\n#${'表'.repeat(501)}`, 'more than 1024 bytes'],
    ].map(([name, text, refusal]) => ({ name, text, refusal })),
  )('$name: $refusal', async ({ name, text, refusal }) => {
    expect(await siteOf(READERS[name]).readAs(text)).toEqual({ refusal: expect.stringContaining(refusal) });
  });

  it('end the reading of a list that has no end', async () => {
    await expect(READERS.agents.read('/dev/zero')).rejects.toThrow('/dev/zero is larger than 32 MiB');
  });

  it('refuse a regular file by its size', async () => {
    const { path, readWith } = siteOf(READERS['SNMP names']);
    const reading = await readWith(() => (writeFileSync(path, ''), truncateSync(path, 2 ** 23 + 1)));
    expect(reading).toEqual({ refusal: expect.stringContaining('at most 8 MiB') });
  });

  it('allow in any encoding what is allowed in Shift_JIS', async () => {
    const connection = encodeText(`URL=http://127.0.0.1/\n#${'表'.repeat(500)}\n`, 'utf-16le');
    expect(await siteOf(READERS['HTTP connection']).readAs(connection)).toHaveProperty('meaning');
    const unit = (name: string) => siteOf(READERS.definition).readAs(`unit=${name};{ty=g;}`);
    expect(await unit('髙'.repeat(14) + 'ｿﾌ')).toHaveProperty('meaning');
    expect(await unit('髙'.repeat(15) + 'ｿ')).toEqual({ refusal: expect.stringContaining('31 bytes') });
    expect([31, 32].map((count) => queueName.safeParse('表'.repeat(count)).success)).toEqual([true, false]);
    expect([127, 128].map((count) => agentName.safeParse('表'.repeat(count)).success)).toEqual([true, false]);
  });

  it('refuse shell text that is nested too deeply to scan', () => {
    const scan = (depth: number) => new ShellMacros({}).rewrite('te', '${a:-'.repeat(depth), 'bash');
    expect(scan(64)).toHaveLength(320);
    expect(() => scan(65)).toThrow('te: expansions are nested more than 64 deep');
  });

  it('let a setting be /dev/null', () => {
    expect(readSettingsFile('/dev/null')).toHaveLength(0);
  });
});

describe('writing for JP1', () => {
  const FOR_JP1 = { encoding: 'cp932', crlf: true } as const;
  const definition = (comment: string) =>
    `unit=表,,,;\n{\n\tty=g;\n\tunit=ボマ,,,;\n\t{\n\t\tty=g;\n\t\tcm="${comment}";\n\t}\n}\n`;
  const printed = (bytes: Uint8Array) => printUnit(readDefinition(bytes, { file: 'a.def' }).units[0]);
  const hex = (bytes) => Buffer.from(bytes).toString('hex');

  it('gives back the bytes that came', () => {
    const bytes = inOutputForm(definition(`${JAPANESE}\ue000\n能`), FOR_JP1);
    expect(hex(bytes)).toContain('8740fbfc8160955c835c945c837b837d967b82cc94848fe3f0400d0a945c223b0d0a');
    expect(hex(inOutputForm(printed(bytes), FOR_JP1))).toBe(hex(bytes));
  });

  it('keeps both wave dashes in UTF-8, and writes them as the one of CP932', () => {
    const text = definition('\u301c\uff5e');
    expect(printed(Buffer.from(text))).toBe(text);
    expect(
      hex(formatBytes('a.def', Buffer.from(text), undefined, { outputEncoding: 'cp932', crlf: true })),
    ).toContain('2281608160223b0d0a');
  });

  it('writes every character that it reads from CP932', () => {
    const pairs = Array.from({ length: 0x7c00 }, (_, at) => [0x81 + (at >> 8), at & 0xff, 0x0a]);
    const text = decodeText(Buffer.from(pairs.flat()), 'cp932')
      .text.match(/^[^\ufffd\n]$/gm)
      .join('');
    expect(text.length).toBeGreaterThan(9000);
    expect(decodeText(encodeText(text, 'cp932'), 'cp932').text).toBe(text);
  });

  it('names the unit and the character that cannot be written', () => {
    expect(() => inOutputForm(definition('a\u00a0'), FOR_JP1)).toThrow(
      /^表\/ボマ: The character U\+00A0 . \(line 7, column 8\)/,
    );
  });
});

describe('fuzzing', () => {
  it('finds no crash and no hang', async () => {
    for (const [name, target] of Object.entries(await fuzzTargets(createTestFolder()))) {
      expect([name, await readingOf(() => target.feed(target.sample))]).toEqual([
        name,
        expect.not.objectContaining({ refusal: expect.anything() }),
      ]);
      for (let seed = 1; seed <= 40; seed++) {
        await feed(target, inputOf(target, seed, 2000)).catch((cause) => {
          throw new Error(`${name}, seed ${seed}`, { cause });
        });
      }
    }
  });

  it('finds no hang in a pattern that is one long word', async () => {
    const { pattern } = await fuzzTargets(createTestFolder());
    await expect(feed(pattern, Buffer.from('a'.repeat(300_000)))).resolves.toBeUndefined();
  });

  it('would find a crash', async () => {
    await expect(
      feed({ sample: Buffer.alloc(0), feed: (bytes) => bytes.readInt8(1) }, Buffer.alloc(0)),
    ).rejects.toThrow('bounds');
  });
});
