import { quoteValue } from '../../packages/definition-parser/src/index.ts';
import { unit } from '../../packages/scheduler/src/engine.fixture.ts';

export { net, unit } from '../../packages/scheduler/src/engine.fixture.ts';

/** `key="text"`, whatever the text holds. */
export const quoted = (key: string, text: string) => `${key}=${quoteValue(text)}`;

/** A UNIX job that runs the shell text. */
export const shellJob = (name: string, text: string, ...keys: string[]) =>
  unit(name, 'j', quoted('te', text), ...keys);

/** Shell text that waits for a file, and gives up after a minute so that a failed test leaves nothing behind. */
export const awaitFile = (file: string) =>
  `n=0; until [ -e ${file} ]; do [ $((n += 1)) -lt 1200 ] || exit 99; sleep 0.05; done`;
