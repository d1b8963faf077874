import { decodeOutput, decodeText } from './decode-text.ts';
import { encodeText } from './encode-text.ts';
import { parseEncodingName, shiftJisLength } from './encodings.ts';

const hex = (digits: string) => Buffer.from(digits, 'hex');
const TEXT = 'cm="①髙～ソ表ボマ、日次の売上ﾊﾞｯﾁ";\r\nsc="C:\\a~b";\r\n';

describe('decodeOutput', () => {
  it.each([
    [['utf-8', 'cp932', 'utf-8']],
    [['cp932', 'utf-8', 'cp932']],
    [['euc-jp', 'euc-jp', 'utf-8']],
  ] as const)('reads lines in %j', (encodings) => {
    const lines = ['load: 日次の売上を集計します\r\n', '帳票\n\n', 'error: ファイルがありません'];
    const bytes = Buffer.concat(lines.map((line, index) => encodeText(line, encodings[index])));
    expect(decodeOutput(bytes).text).toBe(lines.join(''));
  });
});

describe('decodeText', () => {
  it.each(['utf-8', 'cp932', 'euc-jp', 'utf-16le', 'utf-16be'] as const)('detects %s', (encoding) => {
    expect(decodeText(encodeText(TEXT, encoding))).toEqual({ text: TEXT, encoding });
  });

  it.each(['utf-16le', 'utf-16be'] as const)('detects %s without its mark', (encoding) => {
    const bytes = encodeText(TEXT, encoding).subarray(2);
    expect(decodeText(bytes)).toEqual({ text: TEXT, encoding });
    expect(decodeText(bytes, parseEncodingName('utf16')).text).toBe(TEXT);
  });

  it('reads the bytes of CP932, also where the second is \\, { or }', () => {
    expect(decodeText(hex('8740fbfc8160835c837b837d')).text).toBe('①髙～ソボマ');
  });

  it('drops a byte-order mark, and believes it over the given encoding', () => {
    expect(decodeText(Buffer.from('\ufeff売上'), 'cp932')).toEqual({ text: '売上', encoding: 'utf-8' });
  });

  it.each(['', 'café', 'Łódź', '10×8', 'a\0b', 'a\ufffd', '\x1b[31m帳票'])('takes %j for UTF-8', (text) => {
    expect(decodeText(Buffer.from(text))).toEqual({ text, encoding: 'utf-8' });
  });

  it('names the other encoding in which the bytes are valid', () => {
    expect(decodeText(encodeText('帳票', 'euc-jp')).alternative).toBe('euc-jp');
    expect(decodeText(encodeText('集計', 'euc-jp'))).toEqual({
      text: '集計',
      encoding: 'euc-jp',
      alternative: 'cp932',
    });
    expect(decodeText(encodeText('ﾃﾞｰﾀ', 'cp932'))).toMatchObject({
      encoding: 'euc-jp',
      alternative: 'cp932',
    });
  });

  it.each([
    ['帳票', 'euc-jp'],
    ['ﾃﾞｰﾀ', 'cp932'],
  ] as const)('lets the likely encoding settle %s, which is valid in two', (text, encoding) => {
    expect(decodeText(encodeText(text, encoding), undefined, encoding)).toMatchObject({ text, encoding });
    expect(decodeText(Buffer.from(text), undefined, encoding)).toEqual({ text, encoding: 'utf-8' });
  });

  it.each([
    ['utf-8', 'e3'],
    ['cp932', '82'],
    ['euc-jp', 'a4'],
    ['utf-16le', '00d8'],
    ['utf-16be', '30'],
  ] as const)('says where %s is cut short', (encoding, half) => {
    const bytes = Buffer.concat([encodeText('日次の売上\r\nです', encoding), hex(half)]);
    expect(decodeText(bytes)).toMatchObject({ encoding, invalidAt: { line: 2, column: 3 } });
  });
});

describe('encodeText', () => {
  it('writes both forms of the wave dash as the one that CP932 has', () => {
    expect(Buffer.from(encodeText('\u301c\uff5e髙', 'cp932')).toString('hex')).toBe('81608160fbfc');
  });

  it('refuses a character that would be lost', () => {
    expect(() => encodeText('a?\nb𠮷', 'cp932')).toThrow('𠮷 (line 2, column 2) cannot be written in cp932');
  });
});

describe('encodings', () => {
  it('are known by their usual names', () => {
    expect(['SJIS', 'Shift_JIS', 'eucJP', 'UTF-8'].map(parseEncodingName)).toEqual([
      'cp932',
      'cp932',
      'euc-jp',
      'utf-8',
    ]);
    expect(() => parseEncodingName('ebcdic')).toThrow('ebcdic is not an encoding');
  });

  it('do not change the length of a name', () => {
    expect(shiftJisLength(TEXT)).toBe(encodeText(TEXT, 'cp932').length);
  });
});
