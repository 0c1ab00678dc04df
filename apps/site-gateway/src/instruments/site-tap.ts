import { Tap, type TapNews, type Waveform } from '@talkpath/instruments';
import type { ChannelNeed, Gateway, SiteIdentity } from '@talkpath/nxdn-site';
import type { BlockModem } from '@talkpath/radio-port';
import { nxdnChannelsOf } from '@talkpath/system-plan';

const NEEDS: Record<ChannelNeed, string> = {
  control: 'is a control channel',
  call: 'is in a call',
  last: 'is the only one that can carry a call',
};

interface TapSetup {
  /** All of the site's modems, as one. */
  modem: BlockModem;
  gateway: Gateway;
  /** Whether a radio that works, and is allowed to, would send this channel. */
  transmits: (channel: number) => boolean;
  renderedSamples: number;
  tell: (news: TapNews) => void;
}

function waveformsOf({ plan, bitRate, fastChannels }: SiteIdentity): [number, Waveform[]][] {
  const nxdn = nxdnChannelsOf(plan).map((channel): [number, Waveform[]] => [
    channel,
    fastChannels.includes(channel) ? ['nxdn4800', 'nxdn9600'] : [`nxdn${bitRate}`],
  ]);
  return [...nxdn, ...(plan.p25 ?? []).map(({ channel }): [number, Waveform[]] => [channel, ['p25']])];
}

/** The instruments' place in the real-time thread. */
export function tapSite({ modem, gateway, transmits, renderedSamples, tell }: TapSetup): Tap {
  const hindrance = (channel: number) => {
    const need = gateway.needOf(channel);
    if (need) return NEEDS[need];
    return transmits(channel) ? undefined : 'has no transmitter that is enabled and working';
  };
  return new Tap(
    modem,
    {
      channels: () => new Map(gateway.identity && waveformsOf(gateway.identity)),
      hindrance,
      setTested: (channel) => gateway.setTested(channel),
    },
    tell,
    renderedSamples,
  );
}
