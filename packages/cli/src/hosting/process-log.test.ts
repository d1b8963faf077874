import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { openLog, trimLog } from './process-log.ts';

describe('a process log', () => {
  it('keeps one full generation beside the current one', () => {
    const file = join(createTestFolder(), 'manager.log');
    const logger = openLog(file);
    for (const message of ['first', 'second']) {
      logger.warn({ err: new Error('cause') }, message);
      trimLog(file, 10);
    }
    logger.info({}, 'third');
    trimLog(file);
    expect(JSON.parse(readFileSync(`${file}.1`, 'utf8'))).toMatchObject({
      level: 'warn',
      msg: 'second',
      err: { message: 'cause' },
    });
    expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({ msg: 'third' });
  });

  it('does not take its process down when it cannot be written', () => {
    expect(() => openLog(createTestFolder()).error({}, 'lost')).not.toThrow();
  });
});
