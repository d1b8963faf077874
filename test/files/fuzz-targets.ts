// What the fuzzer feeds: every reader of a text file, and the parsers of what is no such file.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { readCondition } from '../../packages/cli/src/files/event-filter.ts';
import { errorText, expandPath, instant, verbatim, YakanError } from '../../packages/core-model/src/index.ts';
import {
  formatDefinition,
  parseDefinition,
  printUnit,
  syntaxErrors,
} from '../../packages/definition-parser/src/index.ts';
import { exportWorkbook } from '../../packages/definition-tools/src/workbook/export-workbook.ts';
import { readWorkbook } from '../../packages/definition-tools/src/workbook/read-workbook.ts';
import { writeXlsx } from '../../packages/definition-tools/src/workbook/xlsx/write-xlsx.ts';
import { anEvent } from '../../packages/events/src/event.fixture.ts';
import { compileFilter, compilePattern } from '../../packages/events/src/index.ts';
import { exchange } from '../../packages/executor/src/http/exchange.ts';
import { step } from '../../packages/executor/src/jobs/http/return-codes.ts';
import { ShellMacros } from '../../packages/executor/src/macros/shell-macros.ts';
import { windowsArguments } from '../../packages/executor/src/macros/windows-arguments.ts';
import { conversionOf } from '../../packages/server/src/events/snmp/conversion-files.ts';
import { trapDecoder } from '../../packages/server/src/events/snmp/trap-decoder.ts';
import { trapEvent } from '../../packages/server/src/events/snmp/trap-event.ts';
import { readBackup } from '../../packages/service/src/backup/read-backup.ts';
import { READERS } from './readers.ts';
import { DEFINITION, SNMP_NAMES } from './samples.ts';
import { typed } from './variants.ts';

export interface Target {
  /** Valid, so that small changes reach deep into the parser. */
  readonly sample: Buffer;
  /** The most that can reach it. */
  readonly mostBytes?: number;
  readonly feed: (bytes: Buffer) => unknown;
}

/** Of a command with its variables replaced. Texts of jobs, and patterns, are shorter still. */
const COMMAND_BYTES = 4096;
const MACROS = { AJS2A: 'a b', AJS2N: '1', AJS2E: '' };
const SHELL = `a="?AJS2A?" b '?AJS2A?' $(c \`d ?AJS2N?\`) \${e:-?AJS2A?} $((?AJS2N? + 1)) $'\\n' <<'E' | f # g
?AJS2A?
E
case ?AJS2E? in (x) eval ?AJS2N?;; esac 2>&1`;
const REPLY =
  'HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\nA: b\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\n\r\n';

const ber = (tag: string, ...parts: string[]) =>
  tag + (parts.join('').length / 2).toString(16).padStart(2, '0') + parts.join('');
const ACME = '2b06010401ce0f';
const BINDING = ber('30', ber('06', `${ACME}01`), ber('04', '955c'));
const trap = (version: string, pdu: string) =>
  Buffer.from(ber('30', ber('02', version), ber('04', '61'), pdu), 'hex');
const TRAP_V1 = trap(
  '00',
  ber('a4', ber('06', ACME), '40047f000001', '020106', '020101', '430101', ber('30', BINDING)),
);
const UP_TIME = ber('30', ber('06', '2b06010201010300'), '430101');
const TRAP_OID = ber('30', ber('06', '2b060106030101040100'), ber('06', `${ACME}0001`));
const INFORM = trap('01', ber('a6', '020101', '020100', '020100', ber('30', UP_TIME, TRAP_OID, BINDING)));

const ofText = (sample: string, feed: (text: string) => unknown, mostBytes?: number): Target => ({
  sample: Buffer.from(sample),
  mostBytes,
  feed: (bytes) => feed(bytes.toString()),
});

export async function fuzzTargets(folder: string): Promise<Record<string, Target>> {
  const saved = (name: string, file: string, read: (path: string) => unknown) => {
    mkdirSync(join(folder, name));
    return (bytes: Buffer) => {
      writeFileSync(join(folder, name, file), bytes);
      return read(join(folder, name, file));
    };
  };
  const files = Object.entries(READERS).map(([name, { file, sample, read }]) => [
    name,
    { sample: Buffer.from(typed(sample)), feed: saved(name, file, read) },
  ]);

  const { units } = parseDefinition(typed(DEFINITION), { file: 'a.def' });
  const xlsx = await writeXlsx(exportWorkbook(units, { language: 'ja' }), 'ja');
  const parts = unzipSync(xlsx);
  const sheet = Object.keys(parts).find((name) => name.includes('worksheets/'));
  const book = (bytes: Uint8Array) => readWorkbook('a.xlsx', Buffer.from(bytes), {});

  const lines = '{"kind":"yakan-backup","format":1,"schemaVersion":1}\n{"kind":"file","path":"config"}\n';
  const backup = Buffer.from(
    `${lines}{"kind":"end","sha256":"${createHash('sha256').update(lines).digest('hex')}"}\n`,
  );
  const restore = saved('backup', 'backup.gz', async (path) => {
    for await (const part of readBackup(path, 1)) void part;
  });

  const snmp = await trapReceiver();
  return {
    ...Object.fromEntries(files),
    'printed definition': ofText(typed(DEFINITION), reprint),
    xlsx: { sample: xlsx, feed: book },
    'xlsx sheet': {
      sample: Buffer.from(parts[sheet]),
      feed: (bytes) => book(zipSync({ ...parts, [sheet]: bytes }, { level: 0 })),
    },
    backup: { sample: gzipSync(backup), feed: restore },
    'backup lines': { sample: backup, feed: (bytes) => restore(gzipSync(bytes)) },
    macros: ofText(
      '$A$/?AJS2A? "b \\" ?AJS2E?"',
      (text) => [expandPath(text, { A: '/a' }, MACROS), windowsArguments(text, MACROS)],
      COMMAND_BYTES,
    ),
    'shell text': ofText(
      SHELL,
      (text) => ['dash', 'bash'].map((shell) => new ShellMacros(MACROS).rewrite('te', text, shell)),
      COMMAND_BYTES,
    ),
    pattern: ofText(
      '^(a|[^b-d[:digit:]]+)\\.x{1,3}.*\\(\\)$',
      (text) => ['basic', 'extended'].map((dialect) => compilePattern(text, dialect).search('a.xx()')),
      COMMAND_BYTES,
    ),
    'event condition': ofText('B.ID IN 1A 4107', matchCondition, COMMAND_BYTES),
    'SNMP trap': { sample: TRAP_V1, mostBytes: 65_507, feed: snmp },
    'SNMP inform': { sample: INFORM, mostBytes: 65_507, feed: snmp },
    'HTTP reply': {
      sample: Buffer.from(REPLY),
      feed: (bytes) => Promise.all([true, false].map((decodes) => receive(bytes, decodes))),
    },
  };
}

/** What is accepted must be accepted again once printed or formatted, as the same units. */
function reprint(text: string) {
  const print = (source: string) => {
    const { units, diagnostics } = parseDefinition(source, { file: 'a.def' });
    return diagnostics.some(({ severity }) => severity === 'error')
      ? undefined
      : units.map((unit) => printUnit(unit)).join('');
  };
  const printed = print(text);
  if (printed === undefined) return;
  if (print(printed) !== printed) throw new Error('It prints as something else.');
  const plain = text.replace(/\r\n?/g, '\n');
  if (syntaxErrors('a.def', plain).length === 0 && print(formatDefinition(plain)) !== printed)
    throw new Error('It formats as something else.');
}

function matchCondition(text: string) {
  const { key, ope, val } = readCondition(text);
  return compileFilter({ include: [[{ key, comparison: ope, operands: val }]] }, 'extended').match(anEvent());
}

async function trapReceiver() {
  const decode = trapDecoder(['a']);
  const conversion = await conversionOf('snmp', { 'trapd.conf': typed(SNMP_NAMES) });
  const decoded = (datagram: Buffer) => {
    try {
      return decode(datagram, { address: '127.0.0.1', family: 'IPv4', port: 162, size: datagram.length });
    } catch (error) {
      // The gateway logs whatever the decoder throws, and drops the datagram.
      throw new YakanError('bad-argument', verbatim(errorText(error)));
    }
  };
  return (datagram: Buffer) => trapEvent(decoded(datagram), conversion, instant(0), 'Asia/Tokyo');
}

function receive(bytes: Buffer, decodesChunks: boolean) {
  const socket = new Duplex({ read: () => {}, write: (_chunk, _encoding, done) => done() });
  socket.push(bytes);
  socket.push(null);
  return step('broken-off', 'server', async () => {
    const request = { method: 'GET', version: '1.1', headers: [], keepsFraming: !decodesChunks };
    const { body } = await exchange(socket, { url: new URL('http://server.invalid') }, request);
    for await (const chunk of body) void chunk;
  });
}
