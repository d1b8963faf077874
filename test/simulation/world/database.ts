/** PostgreSQL as the store uses it: atomic, durable commits, session locks, and connections that fail either way. */
import { YakanError } from '../../../packages/core-model/src/index.ts';
import type { Commit } from '../../../packages/store/src/index.ts';
import type { Witness } from '../checks/witness.ts';
import { Machine } from './machine.ts';
import { currentProcess, type Process, survivesCall } from './process.ts';
import { Tables } from './tables.ts';
import { world } from './world.ts';

/** How long a client takes to find that a connection is half open. */
const SILENCE_MS = 8000;

export class Session {
  readonly locks = new Set<string>();
  idleLimit = Infinity;
  lastHeardAt = world.now;
  /** The server has ended it. */
  isEnded = false;
  /** The client has given it up. */
  isBroken = false;
  /** When the statement that is on its way arrives. The end of the connection comes after it. */
  busyUntil = 0;

  constructor(readonly client: Process) {}

  get isOpen(): boolean {
    return !this.isEnded && world.now - this.lastHeardAt <= this.idleLimit;
  }
}

export class Database {
  readonly machine = new Machine('database');
  readonly homes = new Map<string, string>();
  directory = { hosts: new Map(), agents: new Map(), pools: new Map(), queues: new Map() };
  weather = { loss: 0, delay: 0 };
  private isUp = true;
  private sessions: Session[] = [];
  private readonly services = new Map<string, { epoch: number; term?: string; tables: Tables }>();

  constructor(private readonly witness: Witness) {}

  crash(): void {
    this.isUp = false;
    for (const session of this.sessions) session.isEnded = true;
  }

  restart(): void {
    this.isUp = true;
  }

  openSession(): Session {
    const session = new Session(currentProcess());
    session.isEnded = !this.isUp;
    this.sessions = [...this.sessions.filter(({ isOpen }) => isOpen), session];
    session.client.onDeath.add((cleanly) => cleanly && this.hangUp(session));
    return session;
  }

  hangUp(session: Session): void {
    session.isBroken = true;
    if (session.client.machine.reaches(this.machine))
      world.after(session.busyUntil - world.now, undefined, () => (session.isEnded = true));
  }

  holders(lock: string): Session[] {
    return this.sessions.filter((session) => session.isOpen && session.locks.has(lock));
  }

  /** One round trip. The client cannot tell a statement that was lost from one whose reply was, or that is only late. */
  query<T>(session: Session, statement: () => T): Promise<T> {
    const { client } = session;
    const { dice } = world;
    return new Promise((resolve, reject) => {
      if (!survivesCall()) return;
      const fail = (ms: number) =>
        world.after(ms, client, () => {
          this.hangUp(session);
          reject(connectionBroke());
        });
      const travel = () => (dice.chance(this.weather.delay) ? dice.spread(10, 4000) : dice.between(0, 2));
      const isLost = (what: string) => {
        if (!client.machine.reaches(this.machine)) return fail(SILENCE_MS);
        if (!dice.chance(this.weather.loss)) return false;
        world.note(what);
        return fail(dice.spread(1, 500));
      };
      if (session.isBroken) return void fail(0);
      session.busyUntil = world.now + travel();
      if (dice.chance(this.weather.loss)) {
        world.note('statement outlives its connection');
        session.busyUntil += dice.spread(2, 4000);
        fail(1);
      }
      world.after(session.busyUntil - world.now, undefined, () => {
        if (!session.isOpen) return void fail(client.machine.reaches(this.machine) ? 1 : SILENCE_MS);
        if (isLost('statement lost')) return;
        session.lastHeardAt = world.now;
        let answer;
        try {
          const result = statement();
          answer = () => resolve(result);
        } catch (error) {
          answer = () => reject(error);
        }
        if (!isLost('reply of the database lost')) world.after(travel(), client, answer);
      });
    });
  }

  /** Says whether the fence let it through. */
  commit(name: string, epoch: number, commit: Commit): boolean {
    const service = this.service(name);
    if (epoch !== service.epoch) {
      world.note('commit fenced off', name);
      return false;
    }
    service.tables.write(commit);
    this.witness.committed(name, commit);
    return true;
  }

  service(name: string) {
    if (!this.services.has(name)) this.services.set(name, { epoch: 0, tables: new Tables() });
    return this.services.get(name);
  }
}

export function connectionBroke(): YakanError {
  return new YakanError('database-unavailable', { en: 'The connection broke.', ja: '' });
}
