import type { MediaFrame } from '@talkpath/nxdn-site';
import type { SipCall, SipTrunk } from '@talkpath/sip';
import type { RadioParty, TelephoneCall, TelephoneTrunk } from '@talkpath/site-link';
import type { Network } from '@talkpath/system-plan';
import { type CallEnd, type Refusal, TELEPHONE_LIMIT_MS, type UnitId } from '@talkpath/trunking';
import type { VoiceCodec } from '@talkpath/vocoder';
import { type Cause, causeOf, refusalFor, statusFor, wordsFor } from './causes';
import { numberOf, overDialled, shownDigits } from './numbers';
import { Bridge } from './sound/bridge';
import { Coders, type Vocoders } from './sound/coders';
import { frameOf, KeyDetector, powerOf, SILENCE, TONES } from './sound/tones';

const FIRST_KEY_MS = 10_000;
const NEXT_KEY_MS = 4_000;
/** A * and five digits. */
const MAX_KEYS = 6;
/** Someone who has just picked up is nearly always through before this, and should not hear a scrap of ringing. */
const RINGING_AFTER_FRAMES = 50;
const BUSY_TONE_MS = 3_000;
const DEAD_MEDIA_MS = 30_000;
/** About -50 dBm0. An exchange may promise an announcement and then send only silence. */
const ANNOUNCEMENT_POWER = 2_500;
const WARNING_MS = 10_000;
/** Where the zone has a timer of its own, this one only backs it up. */
const MARGIN_MS = 2_000;

/** A group's call may end while the telephone stays, which then calls the group again. */
const PASSING: Cause[] = ['hold-expired', 'no-traffic', 'time-limit', 'moved', 'interrupted'];

/** Who has asked for a call, and for what. `number` is that of the telephone. */
export type Order = { number: string } & (
  | { kind: 'from-radio'; call: TelephoneCall }
  | { kind: 'from-telephone'; sip: SipCall; to: RadioParty | 'over-dial' }
  | { kind: 'patch'; by: UnitId; to: RadioParty }
);

export type ConnectionState =
  'queued' | 'dialling' | 'over-dial' | 'calling' | 'connected' | 'busy-tone' | 'ended';

export interface ConnectionHost {
  readonly trunk: TelephoneTrunk;
  readonly pbx: Pick<SipTrunk, 'dial'>;
  readonly vocoders: Vocoders | undefined;
  nowMs(): number;
  sendMedia(frame: MediaFrame): void;
  /** Whether another connection has, or is calling, that radio or group. */
  engages(party: RadioParty, except: Connection): boolean;
  /** Ends another call, if this one is an emergency and may. Returns whether it did. */
  preEmpt(connection: Connection): boolean;
  changed(connection: Connection): void;
}

/**
 * One call between the PBX and a radio or a group (TS 1-C §10.5 to §10.7).
 *
 * | State     | Waits for              | Timer                     | Then                           |
 * | --------- | ---------------------- | ------------------------- | ------------------------------ |
 * | queued    | a line                 | individualQueueMs         | dialling, over-dial or calling |
 * | dialling  | an answer, or sound    | ringMs                    | calling                        |
 * | over-dial | the caller's keys      | FIRST_KEY_MS, NEXT_KEY_MS | calling or busy-tone           |
 * | calling   | the zone's grant       | past all of the zone's    | connected or busy-tone         |
 * | connected | someone to hang up     | telephoneLimitMs          | ended                          |
 * | busy-tone | the caller to hear it  | BUSY_TONE_MS              | ended                          |
 */
export class Connection {
  state: ConnectionState = 'queued';
  /** The zone's end of it. */
  call: TelephoneCall | undefined;
  /** Whom the telephone has called. */
  party: RadioParty | undefined;
  /** The first reason that it had to end, with any more that is known. */
  ending: { cause: Cause; words: string; connected: boolean } | undefined;
  concealedFrames = 0;
  private sip: SipCall | undefined;
  private coders: Coders | undefined;
  private bridge: Bridge | undefined;
  private deadlineMs: number;
  /** A radio may be connected to an announcement, while the telephone has still to answer. */
  private answerByMs = Infinity;
  private warnAtMs = Infinity;
  private toneFrame = 0;
  private keys = '';
  private readonly detector = new KeyDetector();

  constructor(
    readonly order: Order,
    private readonly network: Network,
    private readonly host: ConnectionHost,
  ) {
    this.deadlineMs = host.nowMs() + network.timers.individualQueueMs;
    if (order.kind === 'from-radio') this.call = order.call;
    if (order.kind === 'from-telephone') this.attach(order.sip);
  }

  /** Tells the caller that it waits for a line. */
  queue(): void {
    if (this.call) this.host.trunk.answer(this.call, 'queued');
    this.sip?.progress(182);
    this.host.changed(this);
  }

  /** It has a line. */
  start(): void {
    const { order } = this;
    const fullRate = this.call?.request.codec === 'full-rate';
    if (!this.takeCoders(fullRate ? ['full-rate', 'half-rate'] : ['half-rate'])) return;
    if (order.kind !== 'from-telephone') return this.dial(order);
    if (order.to !== 'over-dial') return this.callRadios(order.to);
    this.answer();
    this.enter('over-dial', FIRST_KEY_MS);
  }

  ringing(): void {
    this.sip?.progress(180);
  }

  connected(): void {
    const { call, host, network } = this;
    const leg = call?.leg;
    if (!leg) return;
    const coders = this.takeCoders([leg.codec === 'full-rate' ? 'full-rate' : 'half-rate']);
    if (!coders) return;
    const air = {
      trunk: host.trunk,
      bitRate: network.system.bitRate,
      send: (frame: MediaFrame) => host.sendMedia(frame),
    };
    this.bridge = new Bridge(call, leg, coders, air);
    if (this.state === 'connected') return;
    const { telephoneLimitMs = TELEPHONE_LIMIT_MS } = network.timers;
    const toGroup = leg.callee === undefined;
    this.answer();
    if (toGroup) this.bridge.beep();
    this.warnAtMs = host.nowMs() + telephoneLimitMs - WARNING_MS;
    this.enter('connected', telephoneLimitMs + (toGroup ? 0 : MARGIN_MS));
  }

  cleared(why: CallEnd | Refusal): void {
    const { party, bridge, state } = this;
    this.call = this.bridge = undefined;
    const rejoins = bridge && party && 'group' in party && PASSING.includes(why);
    if (rejoins) this.request(party);
    else this.fail(state === 'calling' && why === 'time-limit' ? 'no-response' : why);
  }

  relayed(frame: MediaFrame, nowMs: number): void {
    this.bridge?.relayed(frame, nowMs);
  }

  /** Call for each 20 ms. */
  tick(nowMs: number): void {
    const { sip, order } = this;
    if (nowMs >= this.answerByMs) return this.end('no-response');
    if (nowMs >= this.deadlineMs) return this.timeOut();
    const rtp = (sip?.answered || (sip?.announcing && order.kind === 'from-radio')) && sip.rtp;
    if (!rtp) return;
    const said = rtp.read();
    this.concealedFrames = rtp.concealedFrames;
    if (sip.answered && rtp.deadMs >= DEAD_MEDIA_MS) return this.end('no-media');
    if (this.state === 'dialling' && powerOf(said) > ANNOUNCEMENT_POWER) this.putThrough();
    if (nowMs >= this.warnAtMs) {
      this.warnAtMs = Infinity;
      this.bridge?.beep();
    }
    if (this.bridge) return this.bridge.tick(said, rtp, nowMs);
    rtp.write(this.tone());
    const key =
      this.state === 'over-dial' && rtp.media?.eventPayload === undefined && this.detector.hear(said);
    if (key) this.key(key);
  }

  /** Safe to repeat. */
  end(cause: Cause, detail?: string): void {
    if (this.state === 'ended') return;
    const { words } = this.release(cause, detail);
    this.sip?.hangUp(statusFor(cause), words);
    this.enter('ended', Infinity);
  }

  /** A telephone that is already on the line can be told only by a tone. */
  private fail(cause: Cause, detail?: string): void {
    if (!this.sip?.answered || this.state === 'connected') return this.end(cause, detail);
    this.release(cause, detail);
    this.enter('busy-tone', BUSY_TONE_MS);
  }

  /** Gives up the radio side and the vocoder. */
  private release(cause: Cause, detail?: string): { words: string } {
    const { call, state, order } = this;
    const { trunk } = this.host;
    const unanswered = order.kind === 'from-radio' && (state === 'queued' || state === 'dialling');
    if (call && unanswered) trunk.answer(call, 'rejected', { refusal: refusalFor(cause) });
    else if (call) trunk.hangUp(call);
    this.coders?.close();
    this.call = this.party = this.bridge = this.coders = undefined;
    const words = wordsFor(cause) + (detail ? ` (${detail})` : '');
    const connected = state === 'connected' && this.answerByMs === Infinity;
    return (this.ending ??= { cause, words, connected });
  }

  private dial(order: Exclude<Order, { kind: 'from-telephone' }>): void {
    const { trunk, pbx } = this.host;
    const { network } = this;
    const unit = order.kind === 'patch' ? order.by : order.call.request.unit;
    const name = trunk.uplink.registers.unit(unit)?.alias ?? '';
    const sip = this.attach(pbx.dial(order.number, { number: numberOf(network, unit), name }));
    sip.onAnswered = () => {
      this.answerByMs = Infinity;
      this.answer();
      if (order.kind === 'patch') this.callRadios(order.to);
      else if (this.state === 'dialling') this.putThrough();
    };
    this.answerByMs = this.host.nowMs() + network.timers.ringMs;
    this.enter('dialling', Infinity);
    this.tellRadio('available');
  }

  /** Asks for a channel for the radio that dialled. */
  private putThrough(): void {
    this.enter('calling', this.network.timers.individualQueueMs + MARGIN_MS);
    this.tellRadio('answered');
  }

  private tellRadio(answer: 'available' | 'answered'): void {
    if (this.call)
      this.host.trunk.answer(this.call, answer, { halfRate: this.coders?.codec === 'half-rate' });
  }

  private attach(sip: SipCall): SipCall {
    sip.onEnded = (ending) =>
      this.end(causeOf(ending), ending.type === 'refused' ? `SIP ${ending.status}` : undefined);
    return (this.sip = sip);
  }

  /** Answers the telephone if it called, and listens for its keys. */
  private answer(): void {
    this.sip?.answer();
    if (this.sip?.rtp) this.sip.rtp.onKey = (key) => this.key(key);
  }

  private key(key: string): void {
    if (this.state !== 'over-dial') return this.bridge?.key(key);
    this.deadlineMs = this.host.nowMs() + NEXT_KEY_MS;
    if (key === '#' || (this.keys += key).length > MAX_KEYS) this.finishOverDial();
  }

  private finishOverDial(): void {
    const party = overDialled(this.keys);
    if (party) this.callRadios(party);
    else this.fail('unknown-number');
  }

  private callRadios(party: RadioParty): void {
    if (this.host.engages(party, this)) return this.fail('group' in party ? 'group-busy' : 'called-busy');
    const policy = 'group' in party ? this.host.trunk.uplink.registers.group(party.group)?.codec : undefined;
    if (policy === 'full-rate' && !this.takeCoders(['full-rate'])) return;
    if (policy === 'dynamic' && !this.takeCoders(['full-rate', 'half-rate'])) return;
    const { ackMs, pageRetries, ringMs, individualQueueMs, queueMs } = this.network.timers;
    this.party = party;
    this.enter(
      'calling',
      Math.max(queueMs, ackMs * (pageRetries + 1) + ringMs + individualQueueMs) + MARGIN_MS,
    );
    if ('group' in party) this.ringing();
    this.request(party);
  }

  private request(party: RadioParty): void {
    const { trunk } = this.host;
    if (!trunk.network) return this.fail('core-unreachable');
    this.call = trunk.call(party, shownDigits(this.order.number), this.coders?.codec);
  }

  /** If there are none to be had, an emergency takes another call's, and any other call fails. */
  private takeCoders(rates: VoiceCodec[]): Coders | undefined {
    if (this.coders?.codec === rates[0]) return this.coders;
    this.coders = void this.coders?.close();
    const taken = Coders.take(this.host.vocoders, rates);
    if (taken instanceof Coders) return (this.coders = taken);
    if (taken.kind === 'busy' && this.host.preEmpt(this)) return this.takeCoders(rates);
    return void this.fail('no-vocoder', taken.message);
  }

  private tone(): Int16Array {
    const { state, keys } = this;
    const frame = this.toneFrame++;
    if (state === 'busy-tone') return frameOf(TONES.busy, frame);
    if (state === 'over-dial' && !keys) return frameOf(TONES.dial, frame);
    const rings = state === 'calling' && frame >= RINGING_AFTER_FRAMES;
    return rings ? frameOf(TONES.ringing, frame - RINGING_AFTER_FRAMES) : SILENCE;
  }

  private timeOut(): void {
    const { state } = this;
    if (state === 'over-dial') this.finishOverDial();
    else if (state === 'queued' || state === 'calling') this.fail('queue-timeout');
    else this.end('time-limit');
  }

  private enter(state: ConnectionState, forMs: number): void {
    this.state = state;
    this.deadlineMs = this.host.nowMs() + forMs;
    this.toneFrame = 0;
    this.host.changed(this);
  }
}
