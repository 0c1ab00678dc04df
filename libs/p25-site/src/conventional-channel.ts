import type { Bridge, BridgeNews } from '@talkpath/nxdn-site';
import type { Frame, Status } from '@talkpath/p25-core';
import { ChannelLog } from './channel-log';
import { IdMap } from './id-map';
import { Inbound } from './inbound';
import { Outbound } from './outbound';
import { SpokenOver } from './overs';

/** A P25 repeater whose calls are also the system's. */
export class ConventionalChannel {
  private readonly ids: IdMap;
  private readonly inbound: Inbound;
  private readonly outbound: Outbound;
  private readonly log: ChannelLog;
  private spoken: SpokenOver | undefined;

  constructor(private readonly bridge: Bridge) {
    this.ids = new IdMap(bridge);
    this.outbound = new Outbound(bridge);
    this.inbound = new Inbound(bridge, this.ids, this.outbound);
    this.log = new ChannelLog(bridge, this.ids);
  }

  get status(): Status {
    return this.inbound.busy ? 'busy' : 'idle';
  }

  /** Takes a frame that has the channel's NAC. */
  receive(frame: Frame, startMs: number, nowMs: number): void {
    if (!this.bridge.inService) return;
    this.log.frame('inbound', frame, startMs);
    this.inbound.receive(frame, nowMs);
  }

  /** The next frame. Call as each frame ends, and often while there is none. */
  transmit(startMs: number, nowMs: number): Frame | undefined {
    this.inbound.tick(nowMs);
    for (const news of this.bridge.takeNews()) this.take(news);
    const frame = this.outbound.next(nowMs);
    if (!frame || !this.bridge.inService) return undefined;
    this.log.frame('outbound', frame, startMs);
    return frame;
  }

  private take(news: BridgeNews): void {
    switch (news.type) {
      case 'began':
        this.spoken = new SpokenOver(this.bridge.plan.nac, this.ids.wordOf(news.parties));
        return this.outbound.add(this.spoken);
      case 'speech':
        return this.spoken?.push(news.frames);
      case 'ended':
        if (this.spoken) this.spoken.ended = true;
        return;
      case 'alarm-taken':
        return this.outbound.acknowledge(this.ids.addressOf(news.unit));
      case 'cleared':
        return this.outbound.terminate();
    }
  }
}
