import { signallingFrame, type TrafficFrame } from '@talkpath/nxdn-core';
import type { SitePlan } from '@talkpath/system-plan';
import { type CallLeg, groupId, type GroupId, type UnitId } from '@talkpath/trunking';
import { groupsOf } from '../call-fields';
import type { MediaFrame } from '../effects';
import type { SiteParts } from '../parts';
import { frameOf } from '../traffic-channel/frames';
import type { TrafficChannels } from '../traffic-channel/traffic-channels';
import { PlainRepeater } from './plain-repeater';

/** How long speech is kept for a talkgroup call that has not yet been granted. */
const MAX_WAIT_MS = 3_000;

/**
 * A conventional repeater (RDCH). Tied to a talkgroup, it takes part in that group's calls as one more radio at
 * the site would: it hears what the site's traffic channel sends, and its talkers ask for the floor.
 */
export class ConventionalChannel {
  readonly group: GroupId | undefined;
  private readonly repeater: PlainRepeater;
  private waiting: { frame: MediaFrame; atMs: number }[] = [];
  /** The last radio that talked to the group from this channel, whose speech must not come back to it. */
  private talker: UnitId | undefined;
  private abandoned: number | undefined;

  constructor(
    readonly plan: SitePlan['conventional'][number],
    private readonly parts: SiteParts,
    private readonly traffic: TrafficChannels,
  ) {
    const { identity } = parts;
    const sender = { rfChannel: 'RDCH', direction: 'outbound', ran: plan.ran } as const;
    this.group = plan.group === undefined ? undefined : groupId(plan.group);
    this.repeater = new PlainRepeater({
      sender,
      timing: identity.timing,
      accepts: () => true,
      between: (quietMs) =>
        quietMs <= identity.timers.holdMs ? signallingFrame(sender, { type: 'IDLE' }) : undefined,
      heard: (frame, { callType, destination, emergency }, nowMs) => {
        if (callType === 'conference' && destination === this.group && frame.content.type === 'voice')
          this.toGroup(frame, emergency, nowMs);
      },
    });
  }

  receive(frame: TrafficFrame, startMs: number, nowMs: number): void {
    if (frame.rfChannel === 'RDCH') this.repeater.receive(frame, startMs, nowMs);
  }

  played(leg: CallLeg, frame: MediaFrame, nowMs: number): void {
    const ours = this.group !== undefined && groupsOf(leg).includes(this.group) && leg.codec !== 'data';
    if (ours && frame.talker !== this.talker && !this.repeater.inUse)
      this.repeater.playout.push(frame, 'here', nowMs);
  }

  /** Call once a frame, before the traffic channels transmit. */
  feedGroup(nowMs: number): void {
    const { group, talker } = this;
    const { identity, emit } = this.parts;
    const call = group === undefined ? undefined : this.traffic.voiceCallOf(group);
    const next = this.waiting.at(0);
    if (!next || group === undefined || talker === undefined) return;
    if (call?.floorIsFor(talker)) {
      this.waiting.shift();
      const sender = { rfChannel: 'RTCH', direction: 'inbound', ran: identity.ran } as const;
      call.receive(frameOf(next.frame.content, sender), nowMs - identity.timing.frameMs, nowMs);
    } else if (nowMs - next.atMs > MAX_WAIT_MS) {
      this.abandoned = next.frame.transmission;
      this.waiting = [];
      emit({ type: 'event', event: { type: 'call-cancel', unit: talker, group } });
    }
  }

  transmit(nowMs: number): TrafficFrame | undefined {
    return this.repeater.transmit(nowMs);
  }

  private toGroup(frame: MediaFrame, emergency: boolean, nowMs: number): void {
    const { group } = this;
    if (group === undefined || frame.transmission === this.abandoned) return;
    if (frame.sequence === 0) {
      if (frame.talker !== this.talker) this.waiting = [];
      this.talker = frame.talker;
      const request = {
        kind: 'conference',
        unit: frame.talker,
        group,
        emergency,
        codec: 'half-rate',
      } as const;
      if (!this.traffic.voiceCallOf(group)?.floorIsFor(frame.talker))
        this.parts.emit({ type: 'event', event: { type: 'call-request', ...request } });
    }
    this.waiting.push({ frame, atMs: nowMs });
  }
}
