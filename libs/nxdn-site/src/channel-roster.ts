import { channelsOf, type SitePlan } from '@talkpath/system-plan';
import type { ChannelNumber } from '@talkpath/trunking';

/** Why a site cannot spare a channel. It is the `last` if no other can carry a call. */
export type ChannelNeed = 'control' | 'call' | 'last';

/** Which of a site's radios work, and what each is doing. */
export class ChannelRoster {
  /** After a failure it stays where it has moved to, since moving back would only disturb the radios again. */
  control: ChannelNumber;
  /** During a switch, the channel that control is about to move to, or has just left. No call may start on it. */
  withheld: ChannelNumber | undefined;
  /** A channel that owes its identification, and takes no new call until it has sent it. */
  identifying: ChannelNumber | undefined;
  /** A channel that is sending a test pattern, and takes no call. */
  tested: ChannelNumber | undefined;
  private failed = new Set<ChannelNumber>();

  constructor(public plan: SitePlan) {
    this.control = plan.controlChannel;
  }

  /** Those that can trunk. */
  get working(): ChannelNumber[] {
    return channelsOf({ ...this.plan, conventional: [], p25: [] }).filter((channel) => this.works(channel));
  }

  get second(): ChannelNumber | undefined {
    const { secondControlChannel: channel } = this.plan;
    // With only two radios left, one is needed for calls.
    return channel !== undefined && channel !== this.control && this.works(channel) && this.working.length > 2
      ? channel
      : undefined;
  }

  /** Those on which a call in progress may go on. */
  get carrying(): ChannelNumber[] {
    const { control, second } = this;
    return this.working.filter(
      (channel) => channel !== second && (channel !== control || this.plan.composite),
    );
  }

  /** Those on which a call may start. */
  get traffic(): ChannelNumber[] {
    return this.carrying.filter(
      (channel) =>
        channel !== this.withheld &&
        channel !== this.identifying &&
        channel !== this.tested &&
        !(channel === this.control && this.withheld),
    );
  }

  works(channel: ChannelNumber): boolean {
    return !this.failed.has(channel);
  }

  /**
   * Returns whether anything changed. A failed control channel moves to the second control channel, or else to the
   * working radio that `cost` puts lowest, an alternate before the others. Radios cannot ask for calls on one of the
   * `unfit`, so that is the last resort, and is left as soon as another works.
   */
  setFailed(
    channels: ChannelNumber[],
    cost: (channel: ChannelNumber) => number,
    unfit: ChannelNumber[],
  ): boolean {
    const before = String([...this.failed]);
    this.failed = new Set(channels);
    const { controlChannel, secondControlChannel, alternateControl } = this.plan;
    const rank = (channel: ChannelNumber) =>
      channel === secondControlChannel ? -1 : 2 * cost(channel) + Number(!alternateControl.includes(channel));
    const fit = (channel: ChannelNumber) => channel === controlChannel || !unfit.includes(channel);
    const ranked = this.working.sort((a, b) => rank(a) - rank(b));
    if (!this.works(this.control)) this.control = ranked.find(fit) ?? ranked.at(0) ?? this.control;
    else if (!fit(this.control)) this.control = ranked.find(fit) ?? this.control;
    return String([...this.failed]) !== before;
  }
}
