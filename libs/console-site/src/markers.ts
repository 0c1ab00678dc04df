import { type GroupId, NETWORK_UNIT } from '@talkpath/trunking';
import type { ConsoleParts } from './parts';
import type { Talk, TalkOrder, Talks } from './talks';

interface Marker {
  intervalMs: number;
  tone: Uint8Array[];
  codec: NonNullable<TalkOrder['codec']>;
  quietSinceMs: number;
  talk?: Talk;
}

/** Sounds a tone on a group whenever nobody has talked there for a while. It never waits for a channel. */
export class Markers {
  private readonly byGroup = new Map<GroupId, Marker>();

  constructor(
    private readonly parts: ConsoleParts,
    private readonly talks: Talks,
  ) {}

  get groups(): GroupId[] {
    return [...this.byGroup.keys()];
  }

  /** The first tone is due at once. */
  set(group: GroupId, intervalMs: number, tone: Uint8Array[], codec: Marker['codec'] = 'half-rate'): void {
    const marker = this.byGroup.get(group) ?? { intervalMs, tone, codec, quietSinceMs: -Infinity };
    this.byGroup.set(group, Object.assign(marker, { intervalMs, tone, codec }));
  }

  remove(group: GroupId): void {
    this.byGroup.get(group)?.talk?.abort();
    this.byGroup.delete(group);
  }

  tick(nowMs: number): void {
    const network = this.parts.network();
    for (const [group, marker] of this.byGroup) {
      const line = this.parts.lines.ofGroup(group);
      // To ask for the floor of any other sort of call would end it.
      const open =
        !line ||
        (line.holder === undefined && line.leg.kind === 'conference' && line.leg.codec === marker.codec);
      if (!open || marker.talk) marker.quietSinceMs = nowMs;
      if (!network || nowMs - marker.quietSinceMs < marker.intervalMs) continue;
      const stop = () => void (marker.talk = void marker.talk?.abort());
      marker.quietSinceMs = nowMs;
      marker.talk = this.talks.start(
        { kind: 'conference', unit: NETWORK_UNIT, group, emergency: false, codec: marker.codec },
        { progress: (state) => state === 'granted' || stop(), ended: stop },
        network,
      );
      marker.talk.say(marker.tone);
      marker.talk.finish();
    }
  }
}
