import { FRAME_TIMING, toHex } from '@talkpath/nxdn-core';
import { type RadioEvent, Tally } from '@talkpath/simulator';
import type { Network } from '@talkpath/system-plan';

/** A frame of half-rate speech takes this long to say, at either bit rate, before it can be sent. */
const SPEECH_FRAME_MS = 80;
const FORGET_SPEECH_MS = 5_000;
const MAX_LISTED = 50;

export interface Spread {
  count: number;
  least: number;
  median: number;
  p99: number;
  most: number;
}

/** Counts of times to a tenth of a millisecond, so that a long run takes little room. */
export class Times {
  private readonly counts = new Map<number, number>();

  add(ms: number): void {
    const rounded = Math.round(10 * ms) / 10;
    this.counts.set(rounded, (this.counts.get(rounded) ?? 0) + 1);
  }

  /** `null` if there are none. */
  get spread(): Spread | null {
    const sorted = [...this.counts].sort(([a], [b]) => a - b);
    const count = sorted.reduce((sum, [, times]) => sum + times, 0);
    const at = (share: number) => {
      let below = 0;
      return sorted.find(([, times]) => (below += times) >= share * count)?.[0] ?? NaN;
    };
    return count === 0 ? null : { count, least: at(0), median: at(0.5), p99: at(0.99), most: at(1) };
  }
}

export type Surveyed = ReturnType<Survey['result']>;

/** What a run of simulated radios measures of the system that they talk through. */
export class Survey {
  private readonly tally: Tally;
  private readonly frameMs: number;
  private readonly link = new Times();
  private readonly mouthToEar = { sameSite: new Times(), otherSite: new Times() };
  private readonly spare = new Times();
  private readonly ownLateness = new Times();
  /** Recent speech, in two generations. */
  private spoken = [new Map<string, RadioEvent>(), new Map<string, RadioEvent>()];
  private forgottenAtMs = 0;
  private speechSent = 0;
  private readonly calls = new Map<number, { site: number; channel: number }>();
  private readonly busy = { steps: 0, channels: 0 };
  private readonly late = { warmUp: 0, after: 0 };
  private readonly lateAtS = new Set<number>();
  private readonly lastLateFrame = new Map<number, number>();

  constructor(
    { system }: Network,
    members: ReadonlyMap<number, number[]>,
    private readonly warmUpMs: number,
  ) {
    this.tally = new Tally(members);
    this.frameMs = FRAME_TIMING[system.bitRate].frameMs;
  }

  add(event: RadioEvent): void {
    this.tally.add(event);
    if (event.type === 'call-joined') this.calls.set(event.unit, event);
    else if (event.type === 'call-left') this.calls.delete(event.unit);
    else if (event.type === 'talk-began' && !event.talkback) this.link.add(event.linkMs);
    else if (event.type === 'voice-sent') {
      this.speechSent++;
      this.spoken[0].set(toHex(event.octets), event);
    } else if (event.type === 'voice-heard') {
      const hex = toHex(event.octets);
      const sent = this.spoken[0].get(hex) ?? this.spoken[1].get(hex);
      if (!sent) return;
      const near = this.calls.get(sent.unit)?.site === this.calls.get(event.unit)?.site;
      this.mouthToEar[near ? 'sameSite' : 'otherSite'].add(SPEECH_FRAME_MS + event.atMs - sent.atMs);
    }
  }

  /** A frame period is late if any of its samples is, on however many channels. */
  arrived(site: number, dueAtMs: number, spareMs: number): void {
    const warm = dueAtMs >= this.warmUpMs;
    const frame = Math.floor(dueAtMs / this.frameMs);
    if (warm) this.spare.add(spareMs);
    if (spareMs >= 0 || this.lastLateFrame.get(site) === frame) return;
    this.lastLateFrame.set(site, frame);
    this.late[warm ? 'after' : 'warmUp']++;
    if (this.lateAtS.size < MAX_LISTED) this.lateAtS.add(Math.floor(dueAtMs / 1000));
  }

  stepped(nowMs: number, lateMs: number): void {
    if (nowMs - this.forgottenAtMs > FORGET_SPEECH_MS)
      [this.spoken, this.forgottenAtMs] = [[new Map<string, RadioEvent>(), this.spoken[0]], nowMs];
    if (nowMs < this.warmUpMs) return;
    this.ownLateness.add(lateMs);
    if (nowMs % 100 !== 0) return;
    this.busy.steps++;
    this.busy.channels += new Set(
      [...this.calls.values()].map(({ site, channel }) => 1024 * site + channel),
    ).size;
  }

  result(nowMs: number) {
    const { calls, callsDropped, voiceFramesHeard, voiceFramesLost } = this.tally.result(nowMs);
    return {
      seconds: nowMs / 1000,
      calls,
      callsDropped,
      channelsInCalls: Math.round((100 * this.busy.channels) / (this.busy.steps || 1)) / 100,
      speechFramesSent: this.speechSent,
      speechFramesHeard: voiceFramesHeard,
      speechFramesLost: voiceFramesLost,
      lateFrames: this.late.after,
      lateFramesInWarmUp: this.late.warmUp,
      /** The first seconds that had one, to hold against the machine's own logs. */
      lateAtS: [...this.lateAtS],
      spareMs: this.spare.spread,
      radiosLateMs: this.ownLateness.spread,
      linkMs: this.link.spread,
      mouthToEarMs: {
        sameSite: this.mouthToEar.sameSite.spread,
        otherSite: this.mouthToEar.otherSite.spread,
      },
    };
  }
}
