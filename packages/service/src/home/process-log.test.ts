import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { openLog, trimLog } from './process-log.ts';

describe('a process log', () => {
  it('keeps one full generation beside the current one', () => {
    const file = join(createTestFolder(), 'manager.log');
    const logger = openLog(file, 'manager');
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

  it('leaves out what is below its level, and what a library has hung on an error', () => {
    const file = join(createTestFolder(), 'agent.log');
    const logger = openLog(file, 'agent', 'warn');
    logger.info({}, 'started');
    logger.warn({ err: Object.assign(new Error('refused'), { code: '23514', detail: 'secret' }) }, 'failed');
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({
      level: 'warn',
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      pid: process.pid,
      role: 'agent',
      msg: 'failed',
      err: { type: 'Error', code: '23514', message: 'refused', stack: expect.stringContaining('refused') },
    });
  });

  it('does not take its process down when it cannot be written', () => {
    expect(() => openLog(createTestFolder(), 'agent').error({}, 'lost')).not.toThrow();
  });
});
