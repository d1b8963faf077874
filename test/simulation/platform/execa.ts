/** The programs that an agent starts: `flock`, which succeeds, and supervisors. */
import { Readable, Writable } from 'node:stream';
import { currentProcess, inBackground, survivesCall } from '../world/process.ts';
import { world } from '../world/world.ts';
import { SupervisorShell } from './supervisor-shell.ts';

export function execa(program: string, words: string[]) {
  if (program.endsWith('/flock')) return inBackground(() => ({ failed: false }));
  if (!words.includes('yakan-supervisor')) throw new Error(`${program} is not simulated`);
  if (!survivesCall()) return new Promise(() => undefined);

  const agent = currentProcess();
  const stdout = new Readable({ read() {} });
  const shell = new SupervisorShell(agent.machine, (text) => world.after(0, agent, () => stdout.push(text)));
  const stdin = new Writable({
    write(command, _encoding, done) {
      if (survivesCall()) shell.read(String(command));
      done();
    },
    final(done) {
      shell.endOfInput();
      done();
    },
  });
  agent.onDeath.add(() => shell.endOfInput());
  const ended = new Promise<void>((resolve) => {
    shell.process.onDeath.add(() => {
      world.after(0, agent, () => {
        stdout.push(null);
        resolve();
      });
    });
  });
  return Object.assign(ended, { pid: shell.process.pid, stdin, stdout, unref() {} });
}
