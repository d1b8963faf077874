import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

export interface Scheme {
  readonly how: 'rename' | 'rename-only' | 'copy-and-empty';
  readonly names: 'numbers' | 'dates' | 'dates-inside';
  /** From which age a generation is compressed. */
  readonly compressedFrom: number;
}

export const schemes = fc.record<Scheme>({
  how: fc.constantFrom('rename', 'rename-only', 'copy-and-empty'),
  names: fc.constantFrom('numbers', 'dates', 'dates-inside'),
  compressedFrom: fc.constantFrom(Infinity, 0, 1),
});

const NEIGHBOURS = ['web2', 'web10', 'web1-2'];

/** `web1.log` and its neighbours, written and rotated as logrotate does it. */
export class RotatingLogs {
  readonly log: string;
  /** Of `web1.log`, in order. */
  readonly written: string[] = [];
  /** Those that were destroyed, perhaps before they could be read. */
  readonly destroyed = new Set<string>();
  private rotations = 0;

  constructor(
    readonly folder: string,
    private readonly scheme: Scheme,
  ) {
    mkdirSync(folder);
    this.log = `${folder}/web1.log`;
    for (const stem of ['web1', ...NEIGHBOURS]) writeFileSync(`${folder}/${stem}.log`, `${stem} is old\n`);
    this.rotate();
  }

  write(count: number) {
    const lines = Array.from(
      { length: count },
      (_, at) => `${this.written.length + at} 件目の処理が終わりました`,
    );
    this.written.push(...lines);
    appendFileSync(this.log, `${lines.join('\n')}\n`);
    for (const stem of NEIGHBOURS) appendFileSync(`${this.folder}/${stem}.log`, `${stem} ${lines[0]}\n`);
  }

  rotate() {
    this.rotations++;
    for (const stem of ['web1', ...NEIGHBOURS]) this.rotateOne(stem);
    this.tick();
  }

  /** Keeps no copy. */
  destroy(how: 'empty' | 'delete') {
    if (!existsSync(this.log)) return;
    for (const line of readFileSync(this.log, 'utf8').split('\n')) this.destroyed.add(line);
    if (how === 'empty') truncateSync(this.log);
    else rmSync(this.log);
    appendFileSync(this.log, '');
  }

  /** The folder is away, as when its share drops. */
  async whileAway(work: () => Promise<unknown>) {
    renameSync(this.folder, `${this.folder}.away`);
    await work().finally(() => renameSync(`${this.folder}.away`, this.folder));
  }

  private rotateOne(stem: string) {
    const { how, names, compressedFrom } = this.scheme;
    const log = `${this.folder}/${stem}.log`;
    const nameAt = (age: number) => {
      const date = 20270100 + this.rotations - age;
      if (names === 'numbers') return `${log}.${age + 1}`;
      return names === 'dates' ? `${log}-${date}` : `${this.folder}/${stem}.${date}.log`;
    };
    const present = new Set(readdirSync(this.folder).map((name) => `${this.folder}/${name}`));
    if (!present.has(log)) return;
    for (let age = this.rotations; names === 'numbers' && age > 0; age--)
      for (const end of ['', '.gz'])
        if (present.has(nameAt(age - 1) + end)) renameSync(nameAt(age - 1) + end, nameAt(age) + end);
    if (how === 'copy-and-empty') {
      copyFileSync(log, nameAt(0));
      truncateSync(log);
    } else {
      renameSync(log, nameAt(0));
      if (how === 'rename') writeFileSync(log, '');
    }
    if (compressedFrom < Infinity && existsSync(nameAt(compressedFrom))) compress(nameAt(compressedFrom));
  }

  /** File times are coarse, and no real log is rotated twice within one of their ticks. */
  private tick() {
    const touch = () => (
      writeFileSync(`${this.folder}.clock`, 'x'),
      statSync(`${this.folder}.clock`).mtimeMs
    );
    for (const before = touch(); touch() <= before;);
  }
}

/** Like gzip, it keeps the time of the last write, though only to the microsecond. */
export function compress(path: string) {
  const micros = Number(statSync(path, { bigint: true }).mtimeNs / 1000n);
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
  utimesSync(`${path}.gz`, (micros + 0.5) / 1e6, (micros + 0.5) / 1e6);
  rmSync(path);
}
