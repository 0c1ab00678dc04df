/** What the two serial protocols share. Offsets count from a packet's start octet. */

export const TYPE = { version: 0x00, status: 0x01, config: 0x02, mode: 0x03, ack: 0x70, nak: 0x7f };
export const IDLE_MODE = 0;
/** These modems run at 4800 bps only. */
export const FRAME_MS = 80;

export interface Settings {
  outboundHz: number;
  inboundHz: number;
  /** These three are from 0 to 255. */
  rxLevel: number;
  txLevel: number;
  power: number;
  rxDcOffset: number;
  txDcOffset: number;
  rxInvert: boolean;
  txInvert: boolean;
  pttInvert: boolean;
  simplex: boolean;
  txDelayMs?: number;
}

export interface Command {
  /** For an error that starts "The modem refused". */
  what: string;
  packet: Buffer;
}

/** What a modem's version says of it. */
export interface Board {
  description: string;
  /** Where a status has the mode; the flags follow it. */
  modeAt: number;
  setUp(settings: Settings): Command[];
}

export interface Family {
  name: string;
  start: number;
  /** The length of a long packet that starts here: `undefined` if it is not one, and 0 if it is too soon to say. */
  longLength(octets: Buffer): number | undefined;
  nxdnMode: number;
  nxdnData: number;
  nxdnLost: number;
  nakReasons: Partial<Record<number, string>>;
  /** The reason that says that the transmit buffer is full. */
  nakFull: number;
  /** Throws if the modem cannot serve. */
  identify(version: Buffer): Board;
}

/** A packet of this length, with these octets at these offsets and zeros elsewhere. */
export function packetOf(
  start: number,
  type: number,
  length = 3,
  fields: Record<number, number> = {},
): Buffer {
  const packet = Buffer.alloc(length);
  packet.set([start, length, type]);
  for (const [at, value] of Object.entries(fields)) packet[Number(at)] = value;
  return packet;
}

export const modePacket = ({ start }: Family, mode: number) => packetOf(start, TYPE.mode, 4, { 3: mode });

/** Both families put a hotspot's frequencies and power in the same places. */
export function tuning(packet: Buffer, { inboundHz, outboundHz, power }: Settings): Command {
  packet.writeUInt32LE(inboundHz, 4);
  packet.writeUInt32LE(outboundHz, 8);
  packet[12] = power;
  return { what: 'the frequencies', packet };
}

export const flagsOf = ({ rxInvert, txInvert, pttInvert, simplex }: Settings) =>
  (rxInvert ? 0x01 : 0) | (txInvert ? 0x02 : 0) | (pttInvert ? 0x04 : 0) | (simplex ? 0x80 : 0);

export const textFrom = (packet: Buffer, at: number) =>
  packet
    .toString('latin1', at)
    .replace(/[^ -~]+/g, ' ')
    .trim();

export const nakReason = ({ nakReasons }: Family, nak: Buffer) => nakReasons[nak[4]] ?? `reason ${nak[4]}`;
