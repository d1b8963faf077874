import { oneLine } from './one-line.ts';
import { printable } from './printable.ts';

it('shows what could forge a line or drive the terminal, and leaves other text alone', () => {
  expect(oneLine('a\nb\r\u001b[2K\u009b\u2028\u202e 夜間')).toBe(
    'a\\u000ab\\u000d\\u001b[2K\\u009b\\u2028\\u202e 夜間',
  );
});

it("keeps a job's control characters from the terminal", () => {
  expect(printable('\x1b[31mred\x1b[0m\r\x08')).toBe('red??');
});
