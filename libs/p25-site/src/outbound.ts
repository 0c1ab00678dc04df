import type { Bridge } from '@talkpath/nxdn-site';
import {
  decodeLinkControl,
  encodeLinkControl,
  encodeTsbk,
  type Frame,
  type LinkControlInit,
  SYSTEM_UNIT,
} from '@talkpath/p25-core';
import { broadcastsOf } from './broadcasts';
import type { Over } from './overs';

const MAX_OVERS = 4;
const EMERGENCY_ALARM = 0x27;
const TERMINATIONS = 4;
/** One LDU1 in this many carries a broadcast. The rest name the talker, for radios that come in late. */
const BROADCAST_EVERY = 4;

/** What a channel transmits: each over, terminators for the hold time after it, and the end of the call. */
export class Outbound {
  private overs: Over[] = [];
  /** The over that is on the air, and its LDU1s so far. */
  private sending: { over: Over; words: number } | undefined;
  private hang: { untilMs: number; user: Uint8Array | undefined; sent: number } | undefined;
  private terminationsLeft = 0;
  /** The radio whose alarm is to be acknowledged. Any other will repeat its own. */
  private alarmed: number | undefined;
  private broadcasts = 0;
  private keyed = false;

  constructor(private readonly bridge: Pick<Bridge, 'plan' | 'identity' | 'mode'>) {}

  /** An emergency does not wait for the rest of ordinary speech. */
  add(over: Over): void {
    const ahead = over.emergency ? this.overs.filter(({ emergency }) => emergency) : this.overs;
    this.overs = [...ahead.slice(1 - MAX_OVERS), over];
    this.terminationsLeft = 0;
  }

  /** Ends the call once its overs have gone. */
  terminate(): void {
    this.terminationsLeft = TERMINATIONS;
  }

  acknowledge(address: number): void {
    this.alarmed = address;
  }

  /** The next frame, or `undefined` to drop the carrier. */
  next(nowMs: number): Frame | undefined {
    const wanted = this.overs.length > 0 || this.terminationsLeft > 0 || this.alarmed !== undefined;
    // A frame that says nothing lets the transmitter and the receivers settle.
    const frame: Frame | undefined =
      wanted && !this.keyed && !this.sending
        ? { nac: this.bridge.plan.nac, unit: 'TDU' }
        : this.compose(nowMs);
    this.keyed = frame !== undefined;
    return frame;
  }

  private compose(nowMs: number): Frame | undefined {
    const over = this.overs.at(0);
    const { sending } = this;
    if (sending && sending.over !== over) {
      this.sending = undefined;
      this.hang = { untilMs: nowMs + this.bridge.identity.timers.holdMs, user: sending.over.user, sent: 0 };
      return this.terminator(sending.over.user);
    }
    if (!sending && this.alarmed !== undefined) return this.acknowledgement(this.alarmed);
    if (!over) return this.between(nowMs);
    const frame = over.next();
    if (!frame && over.ended) {
      this.overs.shift();
      return this.compose(nowMs);
    }
    if (!frame) return sending ? undefined : this.terminator(undefined);
    this.sending ??= { over, words: 0 };
    if (frame.unit !== 'LDU1') return frame;
    const spare = !frame.block || (isSpare(frame.block) && ++this.sending.words % BROADCAST_EVERY === 0);
    return spare ? { ...frame, block: this.broadcast() } : frame;
  }

  private between(nowMs: number): Frame | undefined {
    const { hang } = this;
    if (this.terminationsLeft > 0) {
      this.terminationsLeft--;
      this.hang = undefined;
      return this.terminator(encode({ type: 'LC_CALL_TRM_CAN', unit: SYSTEM_UNIT }));
    }
    if (!hang || nowMs >= hang.untilMs) return undefined;
    return this.terminator(hang.sent++ % 2 === 0 ? this.broadcast() : hang.user);
  }

  private acknowledgement(target: number): Frame {
    this.alarmed = undefined;
    const fields = { valid: true, serviceType: EMERGENCY_ALARM, source: SYSTEM_UNIT, target };
    return {
      nac: this.bridge.plan.nac,
      unit: 'TSDU',
      blocks: [encodeTsbk({ type: 'ACK_RSP_FNE', ...fields })],
    };
  }

  private terminator(block: Uint8Array | undefined): Frame {
    const { nac } = this.bridge.plan;
    return block ? { nac, unit: 'TDULC', block } : { nac, unit: 'TDU' };
  }

  private broadcast(): Uint8Array {
    const words = broadcastsOf(this.bridge);
    return encode(words[this.broadcasts++ % words.length]);
  }
}

/** A maker's own word may be one of a series, which a gap would spoil. */
const isSpare = (block: Uint8Array) => decodeLinkControl(block).type !== 'LC_UNKNOWN';

const encode = (word: LinkControlInit) => encodeLinkControl(word, 'conventional-outbound');
