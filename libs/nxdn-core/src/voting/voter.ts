import type { Reception } from '@talkpath/radio-port';
import type { DecodedBlock } from '../coding/channel-coder';
import type { DecodedFrame } from '../frames/decode';
import type { BitRate } from '../frames/frame';
import { BODY_OFFSET } from '../frames/layout';
import { boardOpinion } from './board-opinion';
import { Branch } from './branch';
import { agree, combine, failures, type Opinion } from './opinion';

export interface VoterOptions {
  bitRate: BitRate;
  sampleRate: number;
  /** Where on the sample clock the first block starts. */
  originMs?: number;
  /** Told of each frame that a receiver reads by itself, whatever the vote makes of it. */
  onReading?: (receiver: string, blocks: DecodedBlock[]) => void;
}

export interface VotedFrame extends DecodedFrame {
  startMs: number;
  /** The receivers whose bits went into it, the best first. */
  receivers: string[];
}

/** A frame is read from samples about this long after its end. */
const READING_MS = 5;
/** How long a doubtful frame waits for a radio that has its own modem, whose frames come over a serial line. */
const BOARD_WAIT_MS = 20;
/** Enough for the rest of a frame that one receiver took for a burst. */
const MOST_WAIT_MS = 30;
/** A receiver that has given nothing for this long is forgotten. */
const ABSENT_MS = 500;
/** The receiver that gave the last frame keeps the lead until another has this share of its noise. */
const TAKE_OVER = 0.5;

/** Receives one channel through any number of receivers, and gives each frame once. */
export class Voter {
  private readonly branches = new Map<string, { branch: Branch; heardMs: number }>();
  /** Opinions that have yet to be voted on, and when each began to wait. */
  private open: { opinion: Opinion; sinceMs: number }[] = [];
  private last: { lead: Opinion; whole: boolean } | undefined;
  private samples = 0;

  constructor(private readonly options: VoterOptions) {}

  private get nowMs(): number {
    return (this.options.originMs ?? 0) + (1000 * this.samples) / this.options.sampleRate;
  }

  /** Takes what each receiver had during the next `count` samples, and returns the frames that are settled. */
  push(receptions: readonly Reception[], count: number): VotedFrame[] {
    const fromMs = this.nowMs;
    this.samples += count;
    for (const reception of receptions) this.listen(reception, fromMs);
    // Silence keeps a receiver's clock in step through a gap, and brings out a frame that ended just before it.
    for (const [receiver, { branch, heardMs }] of this.branches) {
      if (heardMs === fromMs) continue;
      if (fromMs - heardMs > ABSENT_MS) this.branches.delete(receiver);
      else branch.push(new Float32Array(branch.options.input === 'iq' ? 2 * count : count));
    }

    const frames: VotedFrame[] = [];
    for (let ballot; this.open.length > 0 && (ballot = this.takeBallot(receptions));) {
      const frame = this.decide(ballot);
      if (frame) frames.push(frame);
    }
    return frames;
  }

  private listen(reception: Reception, fromMs: number): void {
    const { receiver } = reception;
    const { bitRate, sampleRate } = this.options;
    if (reception.kind === 'frames') {
      for (const frame of reception.frames) this.offer(boardOpinion(receiver, frame, bitRate), this.nowMs);
      return;
    }
    const input = reception.kind === 'iq' ? 'iq' : 'discriminator';
    let entry = this.branches.get(receiver);
    if (entry?.branch.options.input !== input) {
      const options = { bitRate, sampleRate, input, polarity: 'normal' } as const;
      entry = {
        branch: new Branch(receiver, options, fromMs, (opinion) =>
          this.offer(opinion, opinion.endMs + READING_MS),
        ),
        heardMs: fromMs,
      };
      this.branches.set(receiver, entry);
    }
    entry.heardMs = fromMs;
    entry.branch.push(reception.kind === 'iq' ? reception.iq : reception.audio);
  }

  private offer(opinion: Opinion | undefined, sinceMs: number): void {
    if (!opinion) return;
    if (opinion.reported) this.options.onReading?.(opinion.receiver, opinion.blocks);
    this.open.push({ opinion, sinceMs });
  }

  /** The opinions of the earliest frame that need wait no longer, the best first. */
  private takeBallot(receptions: readonly Reception[]): Opinion[] | undefined {
    this.open = this.open.filter(({ opinion }) => !this.isPast(opinion));
    this.open.sort((a, b) => a.opinion.endMs - b.opinion.endMs);
    for (const { opinion, sinceMs } of this.open) {
      const ballot = this.open.map((other) => other.opinion).filter((other) => isRival(opinion, other));
      ballot.sort((a, b) => this.faults(a) - this.faults(b));
      const waitedMs = this.nowMs - sinceMs;
      const awaited = ({ receiver }: Reception) => {
        if (ballot.some((other) => other.receiver === receiver && other.reported)) return false;
        if (waitedMs >= MOST_WAIT_MS) return false;
        return this.branches.get(receiver)?.branch.isBehind(opinion) ?? waitedMs < BOARD_WAIT_MS;
      };
      if (this.isSettled(ballot[0]) || !receptions.some(awaited)) {
        this.open = this.open.filter((other) => !ballot.includes(other.opinion));
        return ballot;
      }
      // A frame may overtake what is probably noise, but not another frame.
      if (ballot[0].reported) return undefined;
    }
    return undefined;
  }

  private decide(ballot: Opinion[]): VotedFrame | undefined {
    const [lead] = ballot;
    const bits =
      isBeyondHelp(lead) || (this.branches.size < 2 && ballot.length < 2) ? undefined : lead.weighted();
    const allies = bits ? this.alliesOf(ballot, bits) : [lead];
    const copies = allies.length > 1 ? allies.flatMap((ally) => ally.weighted() ?? []) : [];
    const combined = copies.length > 1 ? combine(copies) : undefined;
    const better =
      combined &&
      failures(combined) <= failures(lead) &&
      allies.some((ally) => ally.reported || ally.bearsOut(combined));
    if (!better && !lead.reported) return undefined;

    const { frame, blocks } = better ? combined : lead;
    if (better) for (const ally of allies) ally.confirm(combined);
    this.last = { lead, whole: blocks.every(({ ok }) => ok) };
    const receivers = (better ? allies : [lead]).map(({ receiver }) => receiver);
    return { frame, blocks, startMs: lead.startMs, receivers };
  }

  /** The lead, and one opinion from each other receiver that heard the same radio. */
  private alliesOf([lead, ...others]: Opinion[], bits: Float32Array): Opinion[] {
    const allies = [lead];
    const lacks = (receiver: string) => !allies.some((ally) => ally.receiver === receiver);
    const join = (opinion: Opinion | undefined) => {
      const copy = opinion?.weighted();
      if (opinion && copy && agree(bits, copy, BODY_OFFSET)) allies.push(opinion);
    };
    for (const other of others) if (lacks(other.receiver)) join(other);
    for (const [receiver, { branch }] of this.branches)
      if (lacks(receiver)) join(branch.readLike(bits, lead.startMs));
    return allies;
  }

  /** Lower is better. When receivers hear different radios, the lead's head start keeps the channel with one of them. */
  private faults(opinion: Opinion): number {
    const noise = opinion.noise * (opinion.receiver === this.leaderAt(opinion) ? TAKE_OVER : 1);
    return (opinion.reported ? 0 : 100) + 10 * failures(opinion) + noise;
  }

  /** The receiver that gave the frame before, within a transmission. */
  private leaderAt({ startMs, leewayMs }: Opinion): string | undefined {
    const lead = this.last?.lead;
    if (!lead || lead.frame.kind === 'control-inbound') return undefined;
    return startMs < lead.endMs + Math.max(leewayMs, lead.leewayMs) ? lead.receiver : undefined;
  }

  private isSettled(opinion: Opinion): boolean {
    return isBeyondHelp(opinion) && (this.leaderAt(opinion) ?? opinion.receiver) === opinion.receiver;
  }

  /** It is the frame that was last given, or older, or another radio's that overlaps it. */
  private isPast(opinion: Opinion): boolean {
    if (!this.last) return false;
    const { lead, whole } = this.last;
    // A receiver does not repeat itself.
    if (lead.reported && opinion.reported && opinion.receiver === lead.receiver) return false;
    const leewayMs = Math.max(opinion.leewayMs, lead.leewayMs);
    return opinion.startMs < Math.max(lead.startMs + leewayMs, whole ? lead.endMs - leewayMs : -Infinity);
  }
}

/** Both may be the same frame. Two frames that one receiver reported never are. */
const isRival = (a: Opinion, b: Opinion) =>
  a === b ||
  (Math.abs(a.startMs - b.startMs) < Math.max(a.leewayMs, b.leewayMs) &&
    !(a.receiver === b.receiver && a.reported && b.reported));

/** No other receiver could improve on it. Speech has no CRC, so only a clean signal vouches for that. */
function isBeyondHelp(opinion: Opinion): boolean {
  const { frame, reported, clean } = opinion;
  const checked =
    frame.kind !== 'voice' || frame.halves.every((half) => half.kind === 'facch1' && half.octets);
  return reported && (clean || (checked && failures(opinion) === 0));
}
