import type { RemoteInfo } from 'node:dgram';
import { EventEmitter } from 'node:events';
import { decodeText } from '@yakan/core-model';
import { ENTERPRISE_SPECIFIC, GENERIC_TRAPS_OID } from '@yakan/events';
import snmp from 'net-snmp';

export interface Binding {
  readonly oid: string;
  readonly type: string;
  readonly value: string;
}

/** A trap of either version, named as in version 2. OIDs begin with a dot. */
export interface Trap {
  readonly oid: string;
  /** Of the agent, which a version 1 trap may give as another than its sender. */
  readonly address: string;
  readonly upTime: string;
  readonly bindings: readonly Binding[];
  /** The acknowledgement that an inform waits for. */
  readonly reply?: Buffer;
}

interface Pdu {
  readonly community?: string;
  readonly enterprise?: string;
  readonly agentAddr: string;
  readonly generic: number;
  readonly specific: number;
  readonly upTime: number;
  readonly varbinds: readonly {
    oid: string;
    type: number;
    value: Buffer | string | number | boolean | null;
  }[];
}

const TRAP_OID = '.1.3.6.1.6.3.1.1.4.1.0';
const MOST_OID_LENGTH = 1023;

const TYPES: Readonly<Record<number, string>> = {
  2: 'ASN_INTEGER',
  4: 'ASN_OCTET_STR',
  5: 'ASN_NULL',
  6: 'ASN_OBJECT_ID',
  64: 'ASN_IPADDRESS',
  65: 'ASN_COUNTER',
  66: 'ASN_GAUGE',
  67: 'ASN_TIMETICKS',
  68: 'ASN_OPAQUE',
  70: 'ASN_COUNTER64',
};

/**
 * net-snmp decodes only what arrives on a socket of its own, where a fault would end the process and an
 * inform would be acknowledged before it is stored. So it is given a stand-in, and fed by hand.
 */
export function trapDecoder(communities: readonly string[]): (datagram: Buffer, from: RemoteInfo) => Trap {
  let outcome: { error?: Error | null; pdu?: Pdu; reply?: Buffer } = {};
  const socket = Object.assign(new EventEmitter(), {
    bind: () => undefined,
    send: (reply: Buffer) => (outcome.reply = reply),
  });
  snmp.createReceiver(
    { dgramModule: { createSocket: () => socket }, disableAuthorization: true, includeAuthentication: true },
    (error: Error | null, notification?: { pdu: Pdu }) =>
      Object.assign(outcome, { error, pdu: notification?.pdu }),
  );
  const decode = (datagram: Buffer, from: RemoteInfo): typeof outcome => {
    outcome = {};
    socket.emit('message', datagram, from);
    return outcome;
  };
  return (datagram, from) => {
    if (!isWhole(datagram)) throw new Error('it is no whole SNMP message');
    const { error, pdu, reply } = decode(datagram, from);
    if (error) throw error;
    if (pdu?.community === undefined) throw new Error('it is no trap of SNMP v1 or v2c');
    if (!communities.includes(pdu.community))
      throw new Error('its community is not in YAKAN_SNMP_COMMUNITIES');
    const trap = trapOf(pdu, from.address.replace(/^::ffff:/, ''));
    if (!/^[.\d]+$/.test(trap.oid) || trap.oid.length > MOST_OID_LENGTH)
      throw new Error('its OID is not valid');
    return { ...trap, reply };
  };
}

/** net-snmp takes a message that is cut off for one with fewer bindings. */
function isWhole(datagram: Buffer): boolean {
  const first = datagram[1] ?? 0;
  const lengthBytes = first & 0x80 ? first & 0x7f : 0;
  const length = lengthBytes
    ? datagram.subarray(2, 2 + lengthBytes).reduce((sum, byte) => sum * 256 + byte, 0)
    : first;
  return datagram.length >= 2 + lengthBytes + length;
}

/** RFC 3584 gives a version 1 trap its OID. */
function trapOf({ enterprise, agentAddr, generic, specific, upTime, varbinds }: Pdu, sender: string): Trap {
  const bindings = varbinds.map(bindingOf);
  if (enterprise !== undefined) {
    const oid =
      generic === ENTERPRISE_SPECIFIC
        ? `.${enterprise}.0.${specific >>> 0}`
        : `${GENERIC_TRAPS_OID}.${generic + 1}`;
    return { oid, address: agentAddr === '0.0.0.0' ? sender : agentAddr, upTime: String(upTime), bindings };
  }
  const [time, name, ...rest] = bindings;
  if (time === undefined || name?.oid !== TRAP_OID) throw new Error('it has no snmpTrapOID');
  return { oid: name.value, address: sender, upTime: time.value, bindings: rest };
}

function bindingOf({ oid, type: code, value }: Pdu['varbinds'][number]): Binding {
  const type = TYPES[code] ?? String(code);
  const binding = (text: string): Binding => ({ oid: `.${oid}`, type, value: text });
  if (!Buffer.isBuffer(value)) return binding(`${type === 'ASN_OBJECT_ID' ? '.' : ''}${String(value ?? '')}`);
  if (type === 'ASN_COUNTER64') return binding(String(BigInt(`0x0${value.subarray(-8).toString('hex')}`)));
  // Some agents send the NUL that ends a string in C.
  const bytes = value.at(-1) === 0 ? value.subarray(0, -1) : value;
  const { text, invalidAt } = decodeText(bytes);
  const isText =
    type === 'ASN_OCTET_STR' && !invalidAt && !bytes.includes(0) && !/[^\P{Cc}\t\r\n]/u.test(text);
  return binding(isText ? text : `0x${value.toString('hex')}`);
}
