import { createHash, randomUUID } from 'node:crypto';
import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { isIPv6 } from 'node:net';
import {
  type Clock,
  errorText,
  instant,
  type Logger,
  type Message,
  MINUTE_MS,
  SECOND_MS,
  systemErrorCode,
  withCause,
  YakanError,
} from '@yakan/core-model';
import PQueue from 'p-queue';
import type { Events } from '../events.ts';
import type { PublishedEvent } from '../publisher.ts';
import { acceptedTexts, acceptTexts, type Conversion, conversionOf, readTexts } from './conversion-files.ts';
import type { SnmpSettings } from './snmp-settings.ts';
import type { Trap } from './trap-decoder.ts';
import { trapEvent } from './trap-event.ts';

/** Events that wait in memory for the database. */
const MOST_WAITING = 10_000;
/** The system may grant less. A burst waits there while the manager is busy. */
const RECEIVE_BUFFER_BYTES = 4 * 1024 * 1024;

export interface SnmpOptions extends SnmpSettings {
  /** Holds the conversion files. */
  readonly dir: string;
}

interface Dependencies {
  readonly events: Events;
  readonly zone: string;
  readonly clock: Clock;
  readonly logger: Logger;
}

export type WithTraps = Readonly<{ traps: TrapGateway }>;

/** Receives SNMP traps, and publishes them as JP1 events. */
export class TrapGateway {
  private readonly reloads = new PQueue({ concurrency: 1 });
  private readonly waiting: { readonly event: PublishedEvent; readonly acknowledge: () => void }[] = [];
  private conversion?: Conversion;
  private socket?: Socket;
  private storing?: Promise<void>;
  private cancelRetry?: () => void;
  private dropped = 0;
  private quietUntil = 0;

  constructor(
    private readonly options: SnmpOptions,
    private readonly deps: Dependencies,
  ) {}

  /** The port that it listens on. */
  get port(): number | undefined {
    return this.socket?.address().port;
  }

  async start(): Promise<void> {
    const { dir, snmpListen: host, snmpPort: port, snmpCommunities: communities = [] } = this.options;
    const { logger } = this.deps;
    if (port === undefined) return;
    if (communities.length === 0) {
      throw new YakanError('bad-setting', {
        en: 'YAKAN_SNMP_PORT needs YAKAN_SNMP_COMMUNITIES: the communities whose traps are accepted.',
        ja: 'YAKAN_SNMP_PORT を使うには、受け付けるコミュニティ名を YAKAN_SNMP_COMMUNITIES に設定してください。',
      });
    }
    const warnings = await this.reload().catch(async (error: unknown) => {
      const texts = await acceptedTexts(dir);
      if (texts === undefined) throw error;
      logger.error({ cause: errorText(error) }, 'the previous SNMP configuration stays in force');
      this.conversion = await conversionOf(dir, texts);
      return [];
    });
    for (const { en } of warnings) logger.warn({}, en);

    const decode = (await import('./trap-decoder.ts')).trapDecoder(communities);
    const socket = createSocket({
      type: isIPv6(host) ? 'udp6' : 'udp4',
      recvBufferSize: RECEIVE_BUFFER_BYTES,
    });
    socket.on('message', (datagram, from) => {
      try {
        this.take(decode(datagram, from), datagram, from);
      } catch (error) {
        this.drop(from, errorText(error));
      }
    });
    await once(socket.bind(port, host), 'listening').catch((error: unknown) => {
      socket.close();
      throw new YakanError(
        systemErrorCode(error) === 'EADDRINUSE' ? 'port-in-use' : 'bad-setting',
        withCause(
          {
            en: `YAKAN_SNMP_PORT: cannot receive traps on UDP port ${port}`,
            ja: `YAKAN_SNMP_PORT: UDP ポート ${port} でトラップを受信できません`,
          },
          error,
        ),
      );
    });
    this.socket = socket.on('error', (error) => logger.error({ cause: error.message }, 'SNMP socket'));
    logger.info({ host, port: this.port }, 'listening for SNMP traps');
  }

  /** Gives the warnings about the files, and throws their faults. */
  async check(): Promise<readonly Message[]> {
    const { dir } = this.options;
    return (await conversionOf(dir, await readTexts(dir))).warnings;
  }

  /** Like `check`, and puts sound files in force. */
  reload(): Promise<readonly Message[]> {
    const { dir } = this.options;
    return this.reloads.add(async () => {
      const texts = await readTexts(dir);
      const conversion = await conversionOf(dir, texts);
      await mkdir(dir, { recursive: true });
      await acceptTexts(dir, texts);
      this.conversion = conversion;
      return conversion.warnings;
    });
  }

  async stop(): Promise<void> {
    this.socket?.close();
    this.socket = undefined;
    await this.storing;
    this.cancelRetry?.();
    if (this.waiting.length > 0) await this.store();
  }

  private take(trap: Trap, datagram: Buffer, from: RemoteInfo): void {
    const { clock, zone } = this.deps;
    const { reply } = trap;
    const acknowledge = (): void => {
      // Should this fail, the sender tries again.
      if (reply && from.port > 0) this.socket?.send(reply, from.port, from.address, () => undefined);
    };
    const event = this.conversion && trapEvent(trap, this.conversion, clock.now(), zone);
    if (event === undefined) return acknowledge();
    if (this.waiting.length >= MOST_WAITING) return this.drop(from, 'too many traps wait for the database');
    // An inform is sent again, byte for byte, until it is acknowledged. Two equal traps are two events.
    const id = reply ? createHash('sha256').update(datagram).digest('base64url') : randomUUID();
    this.waiting.push({ event: { ...event, key: `snmp/${from.address}/${from.port}/${id}` }, acknowledge });
    if (!this.cancelRetry) this.storing ??= this.store();
  }

  private async store(): Promise<void> {
    const { events, clock, logger } = this.deps;
    this.cancelRetry = undefined;
    do {
      const count = this.waiting.length;
      try {
        await events.publish(this.waiting.map(({ event }) => event));
        for (const { acknowledge } of this.waiting.splice(0, count)) acknowledge();
      } catch (error) {
        if (this.socket && error instanceof YakanError && error.code === 'database-unavailable') {
          this.cancelRetry = clock.wakeAt(instant(clock.now() + SECOND_MS), () => {
            this.storing = this.store();
          });
          break;
        }
        this.waiting.splice(0, count);
        logger.error({ count, cause: errorText(error) }, 'SNMP traps are lost');
      }
    } while (this.waiting.length > 0);
    this.storing = undefined;
  }

  /** Logged once a minute at most, so that a flood cannot fill the disk. */
  private drop({ address }: RemoteInfo, cause: string): void {
    const { clock, logger } = this.deps;
    this.dropped++;
    if (clock.now() < this.quietUntil) return;
    this.quietUntil = clock.now() + MINUTE_MS;
    logger.warn({ address, cause, sinceStart: this.dropped }, 'an SNMP datagram was dropped');
  }
}
