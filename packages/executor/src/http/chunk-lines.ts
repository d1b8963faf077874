const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** More than the longest size that Node takes. */
const KEPT_OF_A_LINE = 64;

/** Gives the lines around chunks the carriage returns that Node insists on, and curl does not. */
export class ChunkLines {
  private dataLeft = 0;
  private line = '';
  private last?: number;
  private isInTrailer = false;

  mend(bytes: Buffer): Buffer {
    const pieces: Buffer[] = [];
    let from = 0;
    for (let at = 0; at < bytes.length;) {
      const data = Math.min(this.dataLeft, bytes.length - at);
      this.dataLeft -= data;
      at += data;
      const byte = bytes[at];
      if (byte === undefined) break;
      if (byte === LINE_FEED) {
        if (this.last !== CARRIAGE_RETURN) {
          pieces.push(bytes.subarray(from, at), Buffer.of(CARRIAGE_RETURN));
          from = at;
        }
        this.endLine();
      } else if (this.line.length < KEPT_OF_A_LINE) this.line += String.fromCharCode(byte);
      this.last = byte;
      at++;
    }
    return pieces.length === 0 ? bytes : Buffer.concat([...pieces, bytes.subarray(from)]);
  }

  private endLine(): void {
    const size = this.isInTrailer ? NaN : Number.parseInt(this.line, 16);
    if (size > 0) this.dataLeft = size;
    if (size === 0) this.isInTrailer = true;
    this.line = '';
  }
}
