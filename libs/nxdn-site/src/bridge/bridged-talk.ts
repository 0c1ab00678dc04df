import { CALL_CAUSE, FRAME_TIMING } from '@talkpath/nxdn-core';
import { type CallRequest, REFUSALS, type SiteCommand } from '@talkpath/trunking';
import type { MediaContent, Transcoded } from '../effects';
import { Framer } from '../traffic-channel/framer';
import { frameOf } from '../traffic-channel/frames';
import type { TrafficCall } from '../traffic-channel/traffic-call';
import { type BridgeParts, cancelOf, type Parties } from './parts';
import type { SpeechPipe } from './speech-pipe';

/** While a talker waits for the floor its last three seconds are kept, and for that long after it stops. */
const MAX_WAIT_MS = 3_000;
const MAX_WAITING_FRAMES = MAX_WAIT_MS / 20;

/**
 * One press of the button on a bridged channel. It asks for the floor as a radio would, and then goes to the
 * call's traffic channel as though that channel's receiver had heard it.
 */
export class BridgedTalk {
  /** `refused` if the talker should be told that the call is over. */
  outcome: 'sent' | 'refused' | 'left-ringing' | undefined;
  /** How the traffic channel knows this transmission, once it has begun. */
  transmission: number | undefined;
  private readonly request: CallRequest;
  private waiting: Uint8Array[] = [];
  private ended = false;
  private givesUpAtMs = Infinity;
  private asked = false;
  private ringing = false;
  private floor: { callId: string; pipe: SpeechPipe; framer: Framer; opened: boolean } | undefined;

  constructor(
    readonly parties: Parties,
    private readonly alias: string | undefined,
    private readonly parts: BridgeParts,
  ) {
    this.request = {
      ...parties,
      kind: parties.callee === undefined ? 'conference' : 'individual',
      codec: 'full-rate',
    };
  }

  /** Takes full-rate frames. */
  push(frames: Uint8Array[]): void {
    if (this.outcome) return;
    if (this.floor) this.floor.pipe.push(frames);
    else this.waiting = [...this.waiting, ...frames].slice(-MAX_WAITING_FRAMES);
  }

  end(): void {
    this.ended = true;
    this.floor?.pipe.end();
  }

  /** A zone that has just taken over knows nothing of the request. */
  askAgain(): void {
    this.asked = false;
  }

  command(command: SiteCommand): void {
    if (command.type !== 'call-queued' && command.type !== 'call-refused' && command.type !== 'call-cleared')
      return;
    const { unit, group, callee } = this.parties;
    if (this.floor || command.unit !== unit || command.group !== group || command.callee !== callee) return;
    if (command.type === 'call-queued') this.ringing = command.wait === 'answer';
    else this.refuse(REFUSALS[command.type === 'call-refused' ? command.refusal : 'no-response']);
  }

  transcoded(answer: Transcoded): void {
    this.floor?.pipe.answer(answer);
  }

  /** Call once a frame at each of the site's bit rates. A radio that is not `located` cannot yet call another. */
  advance(nowMs: number, fast: boolean, located: boolean): void {
    if (this.outcome) return;
    const call = this.parts.callOf(this.parties);
    if (!this.floor) this.wait(call, nowMs, located);
    if (!this.floor) return;
    const { callId, pipe, framer, opened } = this.floor;
    pipe.tick(nowMs);
    if (call?.leg.callId !== callId) return this.refuse('the call was ended');
    if (call.fast !== fast) return;
    if (pipe.problem) {
      if (opened) this.send(call, framer.closing(), nowMs);
      this.parts.emit(cancelOf(this.parties, CALL_CAUSE.serviceUnavailable));
      return this.refuse(`the call is at half rate: ${pipe.problem}`);
    }
    if (!opened) {
      if (pipe.open) this.send(call, framer.opening(), nowMs);
      this.floor.opened = pipe.open;
    } else if (pipe.complete && pipe.frames.length === 0) {
      this.send(call, framer.closing(), nowMs);
      this.outcome = 'sent';
    } else if (pipe.complete || pipe.frames.length >= framer.room)
      this.send(call, framer.next(pipe.frames, pipe.complete), nowMs);
  }

  private wait(call: TrafficCall | undefined, nowMs: number, located: boolean): void {
    const { parts, request } = this;
    const free = call?.floorIsFor(request.unit);
    // A request would start a call between two radios afresh. One for an emergency raises the alarm.
    const needed =
      request.callee === undefined ? !free || (request.emergency && !call?.leg.emergency) : !call && located;
    if (needed && !this.asked) parts.emit({ type: 'event', event: { type: 'call-request', ...request } });
    this.asked ||= needed;
    if (call && free) {
      const { leg } = call;
      const pipe = parts.pipe(leg, 'half-rate');
      const framer = new Framer({ ...request, codec: leg.codec }, parts.identity.bitRate, this.alias);
      this.floor = { callId: leg.callId, pipe, framer, opened: false };
      parts.joined(leg);
      pipe.push(this.waiting.splice(0));
      if (this.ended) pipe.end();
    } else if (nowMs >= this.givesUpAtMs) {
      if (this.ringing) return void (this.outcome = 'left-ringing');
      if (this.asked) parts.emit(cancelOf(this.parties));
      this.refuse('it did not get the floor in time');
    } else if (this.ended) this.givesUpAtMs = Math.min(this.givesUpAtMs, nowMs + MAX_WAIT_MS);
  }

  private send(call: TrafficCall, content: MediaContent, nowMs: number): void {
    const { ran, bitRate } = this.parts.identity;
    const frame = frameOf(content, { rfChannel: 'RTCH', direction: 'inbound', ran });
    call.receive(frame, nowMs - FRAME_TIMING[call.fast ? 9600 : bitRate].frameMs, nowMs);
    if (call.talking?.unit === this.parties.unit) this.transmission = call.talking.number;
  }

  private refuse(reason: string): void {
    this.floor?.pipe.end();
    this.outcome = 'refused';
    this.parts.refuse(this.parties.unit, reason);
  }
}
