import { currentProcess, survivesCall, systemError } from '../world/process.ts';
import { world } from '../world/world.ts';
import { OWN_UID } from './fs.ts';
import { Timer } from './timers.ts';

/** Points time, chance and signals at the simulated world, for the rest of this process's life. */
export function replaceGlobals(): void {
  const cancel = (timer?: Timer) => timer?.cancel();
  Object.assign(globalThis, {
    setTimeout: (fire, ms = 0, ...args) => new Timer(() => fire(...args), Math.max(1, ms)),
    setInterval: (fire, ms) => new Timer(fire, ms, true),
    setImmediate: (fire) => new Timer(fire, 0),
    clearTimeout: cancel,
    clearInterval: cancel,
    clearImmediate: cancel,
  });
  AbortSignal.timeout = (ms) => {
    const limit = new AbortController();
    new Timer(() => limit.abort(new DOMException('timed out', 'TimeoutError')), ms);
    return limit.signal;
  };
  Date.now = () => world.current?.machine.wallTime ?? 0;
  performance.now = () => world.now;
  Math.random = () => world.dice.fraction();
  Object.defineProperty(process, 'platform', { value: 'linux' });
  Object.assign(process, { kill, geteuid: () => OWN_UID });
  process.on('unhandledRejection', (error) => world.uncaught(error));
}

function kill(pid: number, signal: string | number): true {
  const target = currentProcess().machine.processes.get(Math.abs(pid));
  if (!target) throw systemError('ESRCH', `process ${pid}`);
  if (signal === 0 || !survivesCall()) return true;
  if (target.onSignal) target.onSignal();
  else world.violate('only a job is ever signalled', `${signal} went to ${target.name} ${pid}`);
  return true;
}
