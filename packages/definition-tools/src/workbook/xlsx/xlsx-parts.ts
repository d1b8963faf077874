import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { tooLarge, unreadable, WORKBOOK_LIMITS } from '../workbook-limits.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements and attributes are named without their prefix. `path` ends with the element itself. */
export interface XmlVisitor {
  readonly open?: (name: string, attributes: Attributes, path: readonly string[]) => void;
  readonly text?: (text: string, path: readonly string[]) => void;
  readonly close?: (name: string) => void;
}

const DEEPEST_XML = 64;
/** A smaller part may be packed as tightly as it likes. */
const HARMLESS_BYTES = 4 * 2 ** 20;

/** The XML files in a workbook's archive, each read as a stream. */
export class XlsxParts {
  private unpacked = 0;

  private constructor(
    private readonly file: string,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(file: string, bytes: Buffer): Promise<XlsxParts> {
    // It stops a part that unpacks to more than the size it declares, so that size can be judged beforehand.
    const zip = await fromBufferPromise(bytes, { lazyEntries: true, validateEntrySizes: true });
    const { parts } = WORKBOOK_LIMITS;
    if (zip.entryCount > parts) {
      throw tooLarge(file, {
        en: `it has more than ${parts} parts`,
        ja: `内部のファイルが ${parts} 個を超えています`,
      });
    }
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    return new XlsxParts(file, zip, entries);
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  async read(name: string, visitor: XmlVisitor): Promise<void> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw new Error(`${name} is missing`);
    this.admit(entry);
    const parser = parserFor(name, visitor);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    const chunks: AsyncIterable<Buffer> = await this.zip.openReadStreamPromise(entry);
    for await (const chunk of chunks) parser.write(decoder.decode(chunk, { stream: true }));
    parser.close();
  }

  private admit(entry: Entry): void {
    if (entry.isEncrypted())
      throw unreadable(this.file, { en: 'It is encrypted.', ja: '暗号化されています。' });
    const { unpackedBytes, packingRatio } = WORKBOOK_LIMITS;
    const size = entry.uncompressedSize;
    this.unpacked += size;
    if (
      this.unpacked <= unpackedBytes &&
      size <= Math.max(HARMLESS_BYTES, entry.compressedSize * packingRatio)
    )
      return;
    const limit = `${unpackedBytes / 2 ** 20} MiB`;
    throw tooLarge(this.file, {
      en: `it unpacks to more than ${limit}, or to more than ${packingRatio} times its size`,
      ja: `展開後の大きさが ${limit}、または圧縮時の ${packingRatio} 倍を超えています`,
    });
  }
}

/** It knows only XML's own five entities, so a document cannot define one that expands or names a file. */
function parserFor(fileName: string, { open, text, close }: XmlVisitor): SaxesParser<{ xmlns: false }> {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const parser = new SaxesParser({ fileName, xmlns: false } as const);
  const path: string[] = [];
  parser.on('opentag', (tag) => {
    const name = local(tag.name);
    if (path.push(name) > DEEPEST_XML) throw new Error(`${fileName} is nested too deeply`);
    const { attributes } = tag;
    for (const key in attributes) if (key.includes(':')) attributes[local(key)] ??= attributes[key] ?? '';
    open?.(name, attributes, path);
  });
  parser.on('text', (chunk) => text?.(chunk, path));
  parser.on('cdata', (chunk) => text?.(chunk, path));
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    close?.(name);
  });
  return parser;
}
