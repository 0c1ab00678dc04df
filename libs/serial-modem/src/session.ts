import { decodeFrame, FRAME_OCTETS } from '@talkpath/nxdn-core';
import type { RadioHost } from '@talkpath/radio';
import type { AirFrame } from '@talkpath/radio-port';
import { type Board, type Family, FRAME_MS, nakReason, packetOf, TYPE } from './family';
import { FrameDater } from './frame-dater';
import { FramePacer } from './frame-pacer';
import type { Packets } from './packet-reader';

/** Asking for the status is also the keep-alive: after 2 s without it, the firmware leaves NXDN mode. */
const POLL_MS = 100;
const ASK_AGAIN_MS = 400;
const MAX_UNANSWERED = 5;
/** A status has no checksum, so one alone proves nothing. */
const MAX_STRANGE_STATUSES = 3;
/** Past the longest key-up, queue and hang time together. */
const MAX_KEYED_IDLE_MS = 10_000;
const MAX_BLOCKED_MS = 3_000;

export const SPACE_AT = 11;
const FLAG = { keyed: 0x01, rxOverflow: 0x04, txOverflow: 0x08 };
const FLAG_WARNINGS = [
  [0x02, "The modem's receive input is overloaded; lower the receiver's audio level"],
  [0x10, 'The modem is locked out by its carrier input'],
  [0x20, "The modem's transmit output is overloaded; lower txLevel"],
] as const;
const BITS_PER_OCTET = 10;

export interface SessionSetup {
  family: Family;
  board: Board;
  channel: number;
  baud: number;
  host: Omit<RadioHost, 'samples'>;
  write: (packet: Buffer) => void;
}

/** A modem that has been set up, and is carrying frames. It has no timer: `step` must be called every few ms. */
export class Session {
  private readonly pacer: FramePacer;
  private readonly dater = new FrameDater();
  private askedAtMs = -Infinity;
  private unanswered = 0;
  private strangeStatuses = 0;
  private lastStartMs = -Infinity;
  /** When the carrier was last down or wanted, and when frames last moved or none waited. */
  private rightlyKeyedAtMs: number;
  private movedAtMs: number;

  constructor(
    private readonly setup: SessionSetup,
    nowMs: number,
  ) {
    this.pacer = new FramePacer((kind) => setup.host.mishap(kind));
    this.rightlyKeyedAtMs = this.movedAtMs = nowMs;
  }

  transmit(frames: AirFrame[], nowMs: number): void {
    for (const { octets, startMs } of frames) {
      const suits = octets.length === FRAME_OCTETS && startMs - this.lastStartMs > FRAME_MS - 1;
      this.lastStartMs = startMs;
      if (suits) this.pacer.push(octets, nowMs);
      else this.setup.host.warn('The modem sends only NXDN at 4800 bps, so some frames were left out');
    }
    this.feed(nowMs);
  }

  /** Takes what has come from the modem, if anything. */
  step({ packets, damaged }: Packets, nowMs: number): void {
    const { family, host } = this.setup;
    if (damaged) {
      host.mishap('corrupt');
      this.dater.interrupt();
    }
    for (const packet of packets) {
      if (packet[2] === family.nxdnData) this.receive(packet);
      else if (packet[2] === family.nxdnLost) this.dater.interrupt();
      else if (packet[2] === TYPE.status && packet.length > SPACE_AT) this.status(packet, nowMs);
      else if (packet[2] === TYPE.nak) this.refused(packet);
    }
    this.poll(nowMs);
    this.feed(nowMs);
  }

  private receive(packet: Buffer): void {
    const { host, channel, baud } = this.setup;
    const startMs = this.dater.date(host.nowMs() - (1000 * BITS_PER_OCTET * packet.length) / baud);
    const octets = Uint8Array.from(packet.subarray(4, 4 + FRAME_OCTETS));
    // With no sync word it is most often the noise after a transmission, so only a CRC vouches for it.
    const synced = (packet[3] & 1) === 1;
    if (synced || decodeFrame(octets)?.blocks.some(({ ok }) => ok)) host.frame(channel, { octets, startMs });
  }

  /** One question is open at a time, so that the frames written since it can be counted, however late its answer. */
  private poll(nowMs: number): void {
    const { family, host, write } = this.setup;
    if (nowMs - this.askedAtMs < (this.unanswered > 0 ? ASK_AGAIN_MS : POLL_MS)) return;
    if (this.unanswered === MAX_UNANSWERED) return host.fail('The modem has stopped answering');
    if (this.unanswered++ === 0) this.pacer.asked();
    else host.mishap('late');
    this.askedAtMs = nowMs;
    write(packetOf(family.start, TYPE.status));
  }

  private status(packet: Buffer, nowMs: number): void {
    const { family, board, host } = this.setup;
    if (this.unanswered === 0) return;
    this.unanswered = 0;
    this.strangeStatuses = packet[board.modeAt] === family.nxdnMode ? 0 : this.strangeStatuses + 1;
    if (this.strangeStatuses >= MAX_STRANGE_STATUSES)
      host.fail('The modem has left NXDN mode; it may have restarted');
    if (this.strangeStatuses > 0) return;

    const flags = packet[board.modeAt + 1];
    for (const [flag, text] of FLAG_WARNINGS) if (flags & flag) host.warn(text);
    if (flags & (FLAG.rxOverflow | FLAG.txOverflow)) host.mishap('overflow');
    const keyed = (flags & FLAG.keyed) !== 0;
    this.pacer.answered(packet[SPACE_AT], keyed, nowMs);
    if (!keyed) this.rightlyKeyedAtMs = nowMs;
    if (nowMs - this.rightlyKeyedAtMs > MAX_KEYED_IDLE_MS)
      host.fail('The modem stays keyed with nothing to send');
    if (nowMs - this.movedAtMs > MAX_BLOCKED_MS)
      host.fail('The modem does not send the frames that it is given');
  }

  private refused(nak: Buffer): void {
    const { family, host } = this.setup;
    if (nak[3] === family.nxdnData && nak[4] === family.nakFull) return this.pacer.refused();
    host.mishap('corrupt');
    host.warn(
      `The modem refused ${nak[3] === family.nxdnData ? 'a frame' : 'a command'}: ${nakReason(family, nak)}`,
    );
  }

  private feed(nowMs: number): void {
    const { family, write } = this.setup;
    const frames = this.pacer.take(nowMs);
    if (frames.length > 0) this.rightlyKeyedAtMs = nowMs;
    if (frames.length > 0 || this.pacer.backlog === 0) this.movedAtMs = nowMs;
    for (const octets of frames) {
      const packet = packetOf(family.start, family.nxdnData, 4 + FRAME_OCTETS);
      packet.set(octets, 4);
      write(packet);
    }
  }
}
