import { systemErrorCode, withCause, YakanError } from '@yakan/core-model';

const closing = new AbortController();

/** Aborted when nobody reads standard output any more, so that a command which follows something can end. */
export const outputClosed: AbortSignal = closing.signal;

/**
 * Makes a closed pipe (`| head`) harmless, and reports any other failure to write, such as a full disk.
 * The command goes on either way: it may be half-way through its operands, or have jobs running.
 */
export function guardOutput(onFailure: (error: YakanError) => void): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    if (outputClosed.aborted) return;
    closing.abort();
    if (systemErrorCode(error) === 'EPIPE') return;
    onFailure(
      new YakanError(
        'bad-file',
        withCause({ en: 'Cannot write to standard output', ja: '標準出力に書き込めません' }, error),
      ),
    );
  });
}

let encode: ((text: string) => Uint8Array) | undefined;

/** From here on, text is written through this encoder, which only those who need one load. JSON stays UTF-8. */
export function writeTextThrough(encoder: (text: string) => Uint8Array): void {
  encode = encoder;
}

function encoded(data: string | Uint8Array): string | Uint8Array {
  return encode && typeof data === 'string' ? encode(data) : data;
}

/** Writes a result as it is. Commands end by returning, never by `process.exit`, which would cut it off. */
export function write(data: string | Uint8Array): void {
  if (!outputClosed.aborted) process.stdout.write(encoded(data));
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) write(`${lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  write(Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`));
}

/** Writes what is not a result (progress, warnings, errors) to standard error. */
export function printNote(text: string): void {
  writeNote(`${text}\n`);
}

/** The same without a line end, as for a prompt. */
export function writeNote(text: string): void {
  try {
    process.stderr.write(encoded(text));
  } catch {
    // The encoding lacks a character, which may be just what the note complains of.
    process.stderr.write(text);
  }
}
