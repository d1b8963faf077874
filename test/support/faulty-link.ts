import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';

type Direction = 'requests' | 'replies';
const BOTH: readonly Direction[] = ['requests', 'replies'];

interface Connection {
  readonly sockets: readonly Socket[];
  /** What has not been passed on yet, the closing of a socket included. */
  readonly waiting: Record<Direction, (() => void)[]>;
  isDead: boolean;
}

/** A proxy on loopback that fails as networks do: silently, and without telling either end. */
export class FaultyLink {
  private readonly connections = new Set<Connection>();
  private held: readonly Direction[] = [];
  private readonly server = createServer({ noDelay: true }, (client) => this.accept(client));

  private constructor(private readonly dial: () => Socket | undefined) {}

  /** `dial` gives nothing while there is no server. */
  static async open(dial: () => Socket | undefined): Promise<FaultyLink> {
    const link = new FaultyLink(dial);
    await once(link.server.listen(0, '127.0.0.1'), 'listening');
    return link;
  }

  get address(): string {
    return `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** Nothing arrives in these directions, on any connection old or new. */
  partition(directions = BOTH): void {
    this.held = directions;
  }

  /** What was held up arrives late, or is lost with its connection. */
  heal(how: 'deliver' | 'reset'): void {
    this.held = [];
    for (const connection of this.connections) {
      if (how === 'reset') this.drop(connection);
      else this.flush(connection);
    }
  }

  /** The present connections never carry anything again, as when a firewall has forgotten them. New ones work. */
  leaveHalfOpen(): void {
    for (const connection of this.connections) connection.isDead = true;
  }

  async close(): Promise<void> {
    const closed = once(this.server.close(), 'close');
    this.heal('reset');
    await closed;
  }

  private accept(client: Socket): void {
    const server = this.dial()?.setNoDelay();
    if (!server) return void client.destroy();
    const connection: Connection = {
      sockets: [client, server],
      waiting: { requests: [], replies: [] },
      isDead: false,
    };
    this.connections.add(connection);
    for (const [direction, from, to] of [
      ['requests', client, server],
      ['replies', server, client],
    ] as const) {
      const pass = (delivery: () => void) => {
        connection.waiting[direction].push(delivery);
        this.flush(connection);
      };
      from.on('data', (bytes) => pass(() => to.write(bytes)));
      from.on('error', () => undefined);
      from.on('close', () => {
        pass(() => to.destroySoon());
        if (to.destroyed) this.connections.delete(connection);
      });
    }
  }

  private flush({ waiting, isDead }: Connection): void {
    for (const direction of BOTH) {
      if (isDead || this.held.includes(direction)) continue;
      for (const deliver of waiting[direction].splice(0)) deliver();
    }
  }

  private drop(connection: Connection): void {
    for (const socket of connection.sockets) socket.destroy();
    this.connections.delete(connection);
  }
}
