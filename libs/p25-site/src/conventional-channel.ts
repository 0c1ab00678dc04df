import type { Bridge, BridgeNews } from '@talkpath/nxdn-site';
import type { Frame, Status } from '@talkpath/p25-core';
import { IdMap } from './id-map';
import { Inbound } from './inbound';
import { Outbound } from './outbound';
import { SpokenOver } from './overs';

/** A P25 repeater whose calls are also the system's. */
export class ConventionalChannel {
  private readonly ids: IdMap;
  private readonly inbound: Inbound;
  private readonly outbound: Outbound;
  private spoken: SpokenOver | undefined;

  constructor(private readonly bridge: Bridge) {
    this.ids = new IdMap(bridge);
    this.outbound = new Outbound(bridge);
    this.inbound = new Inbound(bridge, this.ids, this.outbound);
  }

  get status(): Status {
    return this.inbound.busy ? 'busy' : 'idle';
  }

  receive(frame: Frame, nowMs: number): void {
    if (this.bridge.inService) this.inbound.receive(frame, nowMs);
  }

  /** The next frame. Call as each frame ends, and often while there is none. */
  transmit(nowMs: number): Frame | undefined {
    this.inbound.tick(nowMs);
    for (const news of this.bridge.takeNews()) this.take(news);
    const frame = this.outbound.next(nowMs);
    return this.bridge.inService ? frame : undefined;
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
