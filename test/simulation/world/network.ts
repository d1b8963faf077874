import { currentProcess, type Process, survivesCall, systemError } from './process.ts';
import { world } from './world.ts';

export interface Request {
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

export interface Response {
  readonly status: number;
  readonly body: string;
}

interface Listener {
  readonly process: Process;
  serve(request: Request, clientGone: AbortSignal): Promise<Response>;
}

/** The chance of each, for one message. */
export interface Weather {
  readonly loss: number;
  readonly repeat: number;
  readonly delay: number;
}

export const FAIR: Weather = { loss: 0, repeat: 0, delay: 0 };

/** Requests and answers between machines. Each has its own delay, so they overtake each other. */
export class Network {
  weather = FAIR;
  private readonly listeners = new Map<string, Listener>();

  listen(serve: Listener['serve']): () => void {
    const process = currentProcess();
    const { machine } = process;
    this.listeners.set(machine.name, { process, serve });
    return () => this.listeners.delete(machine.name);
  }

  /** Never settles where a real client would hear nothing. `signal` closes the connection. */
  send(host: string, request: Request, signal: AbortSignal, mayRepeat: boolean): Promise<Response> {
    const client = currentProcess();
    const server = this.listeners.get(host);
    return new Promise((resolve, reject) => {
      if (!survivesCall()) return;
      const reset = (code: string) => () => reject(systemError(code, host));
      if (!server?.process.isAlive) return void world.after(1, client, reset('ECONNREFUSED'));

      const clientGone = new AbortController();
      const hangUp = (cleanly = true) => {
        if (cleanly) this.carry(client, server.process, () => clientGone.abort('gone'));
      };
      const serverDied = (cleanly: boolean) => {
        if (cleanly) this.carry(server.process, client, reset('ECONNRESET'));
      };
      const abort = () => {
        hangUp();
        reject(signal.reason);
      };
      const breakOff = () => {
        world.after(world.dice.spread(1, 500), client, reset('ECONNRESET'));
        if (world.dice.chance(0.5)) hangUp();
      };
      signal.addEventListener('abort', abort);
      client.onDeath.add(hangUp);
      server.process.onDeath.add(serverDied);

      const serve = async () => {
        const response = await server.serve(request, clientGone.signal);
        signal.removeEventListener('abort', abort);
        signal.addEventListener('abort', () => reject(signal.reason));
        client.onDeath.delete(hangUp);
        if (!survivesCall()) return;
        server.process.onDeath.delete(serverDied);
        this.carry(server.process, client, () => resolve(response), breakOff);
      };
      this.carry(client, server.process, serve, breakOff);
      if (mayRepeat && world.dice.chance(this.weather.repeat)) {
        world.note('message repeated', request.path);
        const nobodyListens = () => void server.serve(request, AbortSignal.timeout(1000));
        world.after(world.dice.spread(1, 20_000), server.process, nobodyListens);
      }
    });
  }

  private carry(from: Process, to: Process, deliver: () => void, breakOff?: () => void): void {
    const { dice } = world;
    if (!from.machine.reaches(to.machine)) return;
    if (dice.chance(this.weather.loss)) {
      world.note('message lost', `to ${to.name}`);
      if (dice.chance(0.8)) breakOff?.();
    } else if (dice.chance(this.weather.delay)) {
      world.note('message delayed', `to ${to.name}`);
      world.after(dice.spread(10, 15_000), to, deliver);
    } else {
      world.after(dice.between(0, 3), to, deliver);
    }
  }
}
