import { DISCONNECT_CAUSE, toHex } from '@talkpath/nxdn-core';
import type { RadioEvent } from '../radio/events';

/** What the users of the radios lost. */
export interface Losses {
  /** Calls that some radio was thrown out of: its channel vanished, or DISC came in mid-speech or for a fault. */
  callsDropped: number;
  /** Half frames of speech that a member of the group did not hear bit for bit, summed over the members. */
  voiceFramesLost: number;
  /** Requests that were queued and then never granted. */
  queuedLost: number;
  /** Times that two radios were let talk at once to one group, or two groups were sent to one channel. */
  doubleGrants: number;
  /** The longest time from the end of a call request's burst to hearing any answer. */
  grantGapMs: number;
}

export interface Tallied extends Losses {
  calls: number;
  transmissions: number;
  voiceFramesHeard: number;
  queued: number;
}

/** What one listener missed of one transmission. */
export interface MissedSpeech {
  talker: number;
  listener: number;
  halfFrames: number;
  /** From the start of the transmission to the first of them. */
  afterMs: number;
}

/** Counts losses from the radios' side alone. It takes every member of a group to be on the air throughout. */
export class Tally {
  private readonly counts = {
    queuedLost: 0,
    doubleGrants: 0,
    grantGapMs: 0,
    calls: 0,
    transmissions: 0,
    voiceFramesHeard: 0,
    queued: 0,
  };
  private readonly dropped = new Set<string>();
  private readonly askedAtMs = new Map<number, number>();
  private readonly waiting = new Set<number>();
  private readonly talking = new Map<number, number>();
  private readonly callNumbers = new Map<number, number>();
  private readonly places = new Map<number, { place: string; group: number }>();
  /** For each half frame sent, the members that have yet to hear it. */
  private readonly unheard = new Map<
    string,
    { by: Set<number>; talker: number; atMs: number; beganAtMs: number }
  >();
  private readonly beganAtMs = new Map<number, number>();

  constructor(private readonly members: ReadonlyMap<number, number[]>) {}

  add(event: RadioEvent): void {
    const { unit, atMs } = event;
    const { counts } = this;
    if (event.type === 'queued' || event.type === 'call-joined' || event.type === 'talk-outcome')
      this.answered(unit, atMs);
    switch (event.type) {
      case 'request-sent':
        return void this.askedAtMs.set(unit, event.endMs);
      case 'queued':
        counts.queued++;
        return void this.waiting.add(unit);
      case 'call-joined': {
        const place = `${event.site} ${event.channel}`;
        if ([...this.places.values()].some((other) => other.place === place && other.group !== event.group))
          counts.doubleGrants++;
        this.waiting.delete(unit);
        return void this.places.set(unit, { place, group: event.group });
      }
      case 'talk-began':
        if ([...this.talking.values()].includes(event.group)) counts.doubleGrants++;
        counts.transmissions++;
        this.beganAtMs.set(unit, atMs);
        if (!event.talkback) this.callNumbers.set(event.group, ++counts.calls);
        return void this.talking.set(unit, event.group);
      case 'talk-outcome':
        if (this.waiting.delete(unit) && event.outcome !== 'joined') counts.queuedLost++;
        return void this.talking.delete(unit);
      case 'voice-sent': {
        const members = this.members.get(this.talking.get(unit) ?? 0) ?? [];
        const by = new Set(members.filter((member) => member !== unit));
        const beganAtMs = this.beganAtMs.get(unit) ?? atMs;
        return void this.unheard.set(toHex(event.octets), { by, talker: unit, atMs, beganAtMs });
      }
      case 'voice-heard': {
        const hex = toHex(event.octets);
        if (this.unheard.get(hex)?.by.delete(unit)) counts.voiceFramesHeard++;
        if (this.unheard.get(hex)?.by.size === 0) this.unheard.delete(hex);
        return;
      }
      case 'call-left': {
        const group = this.places.get(unit)?.group ?? 0;
        if (event.midSpeech || event.cause !== DISCONNECT_CAUSE.controllerTimer)
          this.dropped.add(`${group} ${this.callNumbers.get(group)}`);
        return void this.places.delete(unit);
      }
      default:
    }
  }

  result(nowMs: number): Tallied {
    for (const unit of this.askedAtMs.keys()) this.answered(unit, nowMs);
    const voiceFramesLost = [...this.unheard.values()].reduce((sum, { by }) => sum + by.size, 0);
    const queuedLost = this.counts.queuedLost + this.waiting.size;
    return {
      ...this.counts,
      grantGapMs: Math.round(this.counts.grantGapMs),
      callsDropped: this.dropped.size,
      voiceFramesLost,
      queuedLost,
    };
  }

  /** Whom `voiceFramesLost` is made of, earliest first. */
  missedSpeech(): MissedSpeech[] {
    const missed = new Map<string, MissedSpeech>();
    for (const { by, talker, atMs, beganAtMs } of this.unheard.values())
      for (const listener of by) {
        const key = `${talker} ${beganAtMs} ${listener}`;
        const speech = missed.get(key) ?? {
          talker,
          listener,
          halfFrames: 0,
          afterMs: Math.round(atMs - beganAtMs),
        };
        missed.set(key, speech);
        speech.halfFrames++;
      }
    return [...missed.values()];
  }

  private answered(unit: number, atMs: number): void {
    this.counts.grantGapMs = Math.max(this.counts.grantGapMs, atMs - (this.askedAtMs.get(unit) ?? atMs));
    this.askedAtMs.delete(unit);
  }
}
