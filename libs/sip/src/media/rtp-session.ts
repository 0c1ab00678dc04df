import { randomInt } from 'node:crypto';
import { alaw, mulaw } from 'alawmulaw';
import { RtpHeader, RtpPacket } from 'werift-rtp';
import { FRAME_SAMPLES, JitterBuffer } from './jitter-buffer';
import { EVENT_PAYLOAD, type Media } from './sdp';

const CODERS = { PCMU: mulaw, PCMA: alaw };
/** In the order of their event codes (RFC 4733 §3.2). */
const KEYS = '0123456789*#ABCD';
const END_OF_EVENT = 0x80;
const EVENT_VOLUME = 10;
const END_REPEATS = 3;
/** An event that is dated further back than two seconds is no straggler: the exchange's timestamps have jumped. */
const STRAGGLER_SAMPLES = 16_000;
/** 200 ms of G.711, with room for a header. */
const MAX_PACKET_OCTETS = 1_700;

export interface RtpWire {
  port: number;
  send(packet: Buffer, port: number, host: string): void;
  close(): void;
}

/** The sound of one call, in frames of 20 ms at 8 kHz. Its user keeps the time. */
export class RtpSession {
  /** Absent until the exchange has described its end. */
  media: Media | undefined;
  onKey?: (key: string) => void;
  /** For how long the exchange has sent nothing, though it has not put the call on hold. */
  deadMs = 0;
  private buffer = new JitterBuffer();
  private readonly ssrc = randomInt(2 ** 32);
  private sequence = randomInt(2 ** 16);
  private timestamp = randomInt(2 ** 32);
  private pressed: { key: string; timestamp: number; duration: number } | undefined;
  private heardEvent: { ssrc: number; timestamp: number; ended: boolean } | undefined;
  private flowing = false;

  constructor(private readonly wire: RtpWire) {}

  get port(): number {
    return this.wire.port;
  }

  get concealedFrames(): number {
    return this.buffer.concealed;
  }

  /** Returns false if it is not from the address and port that the exchange named. */
  receive(datagram: Buffer, from: { address: string; port: number }): boolean {
    const { media } = this;
    // Sound often overtakes the answer that describes it.
    if (!media) return true;
    if (from.address !== media.host || from.port !== media.port) return false;
    const packet = readPacket(datagram);
    if (!packet) return true;
    const { header, payload } = packet;
    this.deadMs = 0;
    const law = media.laws.find((format) => format.payload === header.payloadType);
    if (law) this.buffer.push(header.ssrc, header.timestamp, CODERS[law.codec].decode(payload));
    else if ([media.eventPayload, EVENT_PAYLOAD].includes(header.payloadType) && payload.length >= 4)
      this.hearEvent(header, payload);
    return true;
  }

  /** Forgets what has come and not been read. */
  flush(): void {
    this.buffer = new JitterBuffer();
    this.deadMs = 0;
  }

  /** The exchange's next frame. */
  read(): Int16Array {
    const held = this.media && (this.media.direction !== 'sendrecv' || !this.media.host);
    this.deadMs = held ? 0 : this.deadMs + 20;
    return this.buffer.pull();
  }

  /** While a `key` is down it goes as an event, if the exchange takes them; otherwise the samples must carry its tone. */
  write(samples: Int16Array, key?: string): void {
    const { media, timestamp } = this;
    if (this.pressed && this.pressed.key !== key) {
      for (let sent = 0; sent < END_REPEATS; sent++) this.sendEvent(END_OF_EVENT);
      this.pressed = undefined;
    }
    if (key && media?.eventPayload !== undefined) {
      this.pressed ??= { key, timestamp, duration: 0 };
      this.pressed.duration = Math.min(0xffff, this.pressed.duration + FRAME_SAMPLES);
      this.sendEvent(0, this.pressed.duration === FRAME_SAMPLES);
    } else if (media) {
      const [{ codec, payload }] = media.laws;
      this.send(payload, timestamp, Buffer.from(CODERS[codec].encode(samples)), !this.flowing);
    }
    this.timestamp = (timestamp + FRAME_SAMPLES) >>> 0;
  }

  close(): void {
    this.media = undefined;
    this.wire.close();
  }

  /** Every packet of one press has the timestamp of its start, so any that arrives is enough. */
  private hearEvent({ ssrc, timestamp, marker }: RtpHeader, [code, flags]: Buffer): void {
    const { heardEvent: last } = this;
    const ended = (flags & END_OF_EVENT) !== 0;
    const backSamples = last?.ssrc === ssrc ? (last.timestamp - timestamp) | 0 : -1;
    // Some senders play each key from a recording, with its own timestamp. Then only the marker shows a new press.
    const begins = marker && !ended && last?.ended;
    if (last && backSamples >= 0 && backSamples < STRAGGLER_SAMPLES && !begins) {
      last.ended ||= ended && backSamples === 0;
      return;
    }
    this.heardEvent = { ssrc, timestamp, ended };
    if (code < KEYS.length) this.onKey?.(KEYS[code]);
  }

  private sendEvent(flags: number, marker = false): void {
    const { pressed, media } = this;
    if (!pressed || media?.eventPayload === undefined) return;
    const { key, timestamp, duration } = pressed;
    const event = Buffer.of(KEYS.indexOf(key), flags | EVENT_VOLUME, duration >> 8, duration & 0xff);
    this.send(media.eventPayload, timestamp, event, marker);
  }

  private send(payloadType: number, timestamp: number, payload: Buffer, marker: boolean): void {
    const { host, port = 0, direction } = this.media ?? {};
    this.flowing = direction === 'sendrecv' || direction === 'recvonly';
    if (!host || !this.flowing) return;
    this.sequence = (this.sequence + 1) & 0xffff;
    const header = new RtpHeader({
      payloadType,
      timestamp,
      marker,
      ssrc: this.ssrc,
      sequenceNumber: this.sequence,
    });
    this.wire.send(new RtpPacket(header, payload).serialize(), port, host);
  }
}

function readPacket(datagram: Buffer): RtpPacket | undefined {
  if (datagram.length > MAX_PACKET_OCTETS || datagram[0] >> 6 !== 2) return undefined;
  try {
    return RtpPacket.deSerialize(datagram);
  } catch {
    return undefined;
  }
}
