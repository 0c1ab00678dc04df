import type { MessageInit } from '@talkpath/nxdn-core';
import type { MediaContent, MediaFrame } from '@talkpath/nxdn-site';
import type { Network } from '@talkpath/system-plan';
import type {
  CallEnd,
  CallId,
  CallRequest,
  Refusal,
  SiteCommand,
  SiteReport,
  UnitId,
} from '@talkpath/trunking';
import { dataFrames, type Frames, speechFrames } from './frames';
import { groupsOf, type Line } from './lines';
import type { ConsoleParts } from './parts';

/** Speech waits this long after a grant, so that the relays and the sites have heard of the call too. */
const LEAD_MS = 100;
/** A talker that has given nothing to send for this long loses the floor. */
const STARVED_MS = 5_000;
const ANSWER_MARGIN_MS = 5_000;
/** A minute of speech. */
export const MAX_WAITING_FRAMES = 3_000;

/** At half rate, unless it says otherwise. */
export type TalkOrder = Omit<CallRequest, 'codec' | 'digits' | 'speedDial'> & {
  codec?: 'half-rate' | 'full-rate';
};

export type TalkEnding =
  | { type: 'done' }
  | { type: 'refused'; refusal: Refusal }
  | { type: 'lost'; reason: CallEnd | 'floor-taken' | 'no-audio' };

export interface TalkPort {
  progress(state: 'queued' | 'ringing' | 'granted', callId?: CallId): void;
  /** Called once, unless the talk is aborted. */
  ended(ending: TalkEnding): void;
}

/** One press of the button, from the request for the floor to the last frame. */
export interface Talk {
  /** Adds vocoder frames at the order's rate. Returns false, and adds none, past `MAX_WAITING_FRAMES`. */
  say(frames: Uint8Array[]): boolean;
  /** Lets go once all has been sent. */
  finish(): void;
  /** Lets go now. */
  abort(): void;
}

interface Press {
  request: CallRequest;
  port: TalkPort;
  network: Network;
  sinceMs: number;
  frames: Frames;
  finished: boolean;
  /** The other party has asked for the call. */
  asked: boolean;
  told?: 'queued' | 'ringing';
  /** With a line but no `sending`, it waits for the floor of an individual call. */
  line?: Line;
  sending?: { transmission: number; sequence: number; dueAtMs: number; fedAtMs: number };
}

/** The console's own transmissions. It plays the part of both the radio and its site. */
export class Talks {
  private readonly presses = new Set<Press>();
  private transmissions = 0;

  constructor(
    private readonly parts: ConsoleParts,
    private readonly emit: (line: Line, frame: MediaFrame) => void,
  ) {}

  has(unit: UnitId): boolean {
    return [...this.presses].some(({ request }) => request.unit === unit && request.codec !== 'data');
  }

  talkerOn(line: Line): UnitId | undefined {
    return [...this.presses].find((press) => press.line === line && press.sending)?.request.unit;
  }

  /** `asked`: a call that will carry it is already being set up. */
  start(order: TalkOrder, port: TalkPort, network: Network, asked = false): Talk {
    const { parts } = this;
    const request = { ...order, codec: order.codec ?? 'half-rate' };
    const speech = speechFrames(request, network.system.bitRate);
    const { leg } = parts.lines.of(order) ?? {};
    // Speech does not wait for data, nor can it go on with an individual call at another rate.
    if (
      leg &&
      leg.codec !== request.codec &&
      (leg.callee !== undefined || (leg.codec === 'data' && !leg.emergency))
    )
      parts.tell({ type: 'call-end', callId: leg.callId });
    const press = this.press({ request, port, network, frames: speech, finished: false, asked });
    return {
      say(frames) {
        if (speech.waiting.length + frames.length > MAX_WAITING_FRAMES) return false;
        speech.waiting.push(...frames);
        if (press.sending && frames.length > 0) press.sending.fedAtMs = parts.nowMs();
        return true;
      },
      finish: () => void (press.finished = true),
      abort: () => this.letGo(press),
    };
  }

  /** One transmission in a data call. */
  send(request: CallRequest, messages: MessageInit[], port: TalkPort): Pick<Talk, 'abort'> | undefined {
    const network = this.parts.network();
    if (!network) return void port.ended({ type: 'refused', refusal: 'core-unreachable' });
    const frames = dataFrames(request, network.system.bitRate, messages);
    const press = this.press({ request, port, network, frames, finished: true, asked: false });
    return { abort: () => this.letGo(press) };
  }

  /** A grant, or any change of floor. */
  follow(line: Line): void {
    const { leg, holder } = line;
    for (const press of this.presses) {
      const { unit, group, callee, codec } = press.request;
      const concerned =
        callee === undefined
          ? groupsOf(leg).includes(group)
          : this.parts.lines.between(unit, callee) === line;
      if (press.sending) {
        if (press.line !== line) continue;
        // A new leader may have opened the floor before it heard from this console.
        if (holder === undefined) this.claim(press, line);
        else if (holder !== unit) this.end(press, { type: 'lost', reason: 'floor-taken' });
      } else if (!concerned) continue;
      else if (callee !== undefined) {
        if (leg.codec === codec) this.answerOn(press, line);
      } else if (holder === unit && leg.codec === codec) this.begin(press, line);
      // The zone drops a queued request, without a word, when its group's call starts.
      else if (press.told) this.parts.tell({ type: 'call-request', ...press.request });
    }
  }

  denied(line: Line, unit: UnitId | undefined): void {
    for (const press of this.presses)
      if (press.line === line && press.request.unit === unit)
        this.end(press, { type: 'lost', reason: 'revoked' });
  }

  released(line: Line, reason: CallEnd): void {
    for (const press of this.presses) {
      if (press.line !== line) continue;
      Object.assign(press, { line: undefined, asked: false });
      // It crossed with the end of the hold time, so it is a new call. Data belongs to the old one.
      if (!press.sending && reason === 'hold-expired' && press.request.codec !== 'data')
        this.parts.tell({ type: 'call-request', ...press.request });
      else this.end(press, { type: 'lost', reason });
    }
  }

  answered(command: Extract<SiteCommand, { type: 'call-queued' | 'call-refused' | 'call-cleared' }>): void {
    for (const press of this.presses) {
      const { unit, group, callee } = press.request;
      const forwards = command.unit === unit && command.callee === callee;
      const backwards = command.unit === callee && command.callee === unit;
      if (press.line || command.group !== group || !(forwards || backwards)) continue;
      if (command.type === 'call-queued')
        this.inform(press, command.wait === 'answer' ? 'ringing' : 'queued');
      else if (command.type === 'call-refused')
        this.end(press, { type: 'refused', refusal: command.refusal });
      else if (command.reason === 'time-limit') this.end(press, { type: 'refused', refusal: 'no-response' });
      else this.end(press, { type: 'lost', reason: command.reason });
    }
  }

  waiting(): SiteReport['waiting'] {
    const nowMs = this.parts.nowMs();
    return [...this.presses].flatMap(({ line, asked, request, sinceMs }) =>
      line || asked ? [] : { ...request, waitedMs: Math.round(nowMs - sinceMs) },
    );
  }

  clear(): void {
    for (const press of this.presses) this.end(press, { type: 'refused', refusal: 'core-unreachable' });
  }

  tick(nowMs: number): void {
    for (const press of this.presses) {
      const { sending, frames, network } = press;
      const { waiting } = frames;
      if (!sending) {
        if (nowMs - press.sinceMs > longestWaitMs(network))
          this.letGo(press, { type: 'refused', refusal: 'queue-timeout' });
        continue;
      }
      while (this.presses.has(press) && nowMs >= sending.dueAtMs) {
        sending.dueAtMs += frames.frameMs;
        const before = waiting.length;
        if (sending.sequence === 0) this.transmit(press, frames.opening());
        else if (press.finished && before === 0) this.letGo(press, { type: 'done' });
        else if (nowMs - sending.fedAtMs > STARVED_MS)
          this.letGo(press, { type: 'lost', reason: 'no-audio' });
        else this.transmit(press, frames.next(press.finished));
        if (waiting.length < before) sending.fedAtMs = nowMs;
      }
    }
  }

  private press(given: Omit<Press, 'sinceMs'>): Press {
    const { request, asked } = given;
    const press = { ...given, sinceMs: this.parts.nowMs() };
    const line = request.callee === undefined ? undefined : this.parts.lines.of(request);
    this.presses.add(press);
    if (line?.leg.codec === request.codec) this.answerOn(press, line);
    else if (!asked) this.parts.tell({ type: 'call-request', ...request });
    return press;
  }

  /** In an individual call the two take turns, and nobody asks the control channel again. */
  private answerOn(press: Press, line: Line): void {
    press.line = line;
    if (line.holder === press.request.unit) this.begin(press, line);
    else if (line.holder === undefined) this.claim(press, line);
    else this.inform(press, 'queued');
  }

  private begin(press: Press, line: Line): void {
    const nowMs = this.parts.nowMs();
    // The sites remember recent numbers, which a console that has restarted must not use again.
    this.transmissions = Math.max(this.transmissions + 1, Math.floor(nowMs));
    press.line = line;
    press.sending = {
      transmission: this.transmissions % 2 ** 32,
      sequence: 0,
      dueAtMs: nowMs + LEAD_MS,
      fedAtMs: nowMs,
    };
    this.claim(press, line);
    press.port.progress('granted', line.leg.callId);
  }

  private claim({ request: { unit, emergency } }: Press, { leg: { callId } }: Line): void {
    this.parts.tell({ type: 'talk-start', callId, unit, emergency });
  }

  private inform(press: Press, state: 'queued' | 'ringing'): void {
    if (press.told !== state) press.port.progress((press.told = state));
  }

  private transmit({ line, sending, request }: Press, content: MediaContent, last = false): void {
    if (!line || !sending) return;
    const { transmission } = sending;
    const heading = {
      callId: line.leg.callId,
      talker: request.unit,
      transmission,
      sequence: sending.sequence++,
    };
    this.emit(line, { ...heading, last, content });
  }

  private letGo(press: Press, ending?: TalkEnding): void {
    if (!this.presses.has(press)) return;
    const { line, sending, request } = press;
    const { unit, group, callee } = request;
    if (sending && sending.sequence > 0) this.transmit(press, press.frames.closing(), true);
    if (line) this.parts.tell({ type: 'talk-end', callId: line.leg.callId, unit, reason: 'released' });
    else this.parts.tell({ type: 'call-cancel', unit, group, other: callee });
    this.end(press, ending);
  }

  private end(press: Press, ending: TalkEnding | undefined): void {
    if (this.presses.delete(press) && ending) press.port.ended(ending);
  }
}

/** Past every timer of the zone's. */
function longestWaitMs({ timers }: Network): number {
  const { queueMs, individualQueueMs, ringMs, ackMs, pageRetries, callLimitMs } = timers;
  const setUpMs = ackMs * (pageRetries + 1) + ringMs + individualQueueMs;
  return Math.max(queueMs, setUpMs + callLimitMs) + ANSWER_MARGIN_MS;
}
