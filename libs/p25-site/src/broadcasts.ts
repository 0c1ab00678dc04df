/** The five broadcasts that table 3 of TIA-102.AABF-A allows on a conventional channel. */
import type { Bridge } from '@talkpath/nxdn-site';
import { type LinkControlInit, OFFSET_STEP_HZ } from '@talkpath/p25-core';
import type { P25ChannelPlan } from '@talkpath/system-plan';

const BANDWIDTH_HZ = 12_500;
const MOST_OFFSET_STEPS = 0xff;
const SERVICES = ['group-voice', 'individual-voice'] as const;
const serviceClass = ['voice', 'no-requests'] as const;

export function broadcastsOf({
  plan,
  identity,
  mode,
}: Pick<Bridge, 'plan' | 'identity' | 'mode'>): LinkControlInit[] {
  // A site has at most 15 neighbours, so each channel can be number 0 of an identifier of its own.
  const neighbours = identity.neighbours.flatMap(({ location, p25 = [] }) => {
    const sister = p25.find(({ wacn }) => wacn === plan.wacn);
    return sister ? { site: location.site, plan: sister } : [];
  });
  const places = [{ site: identity.plan.code, plan }, ...neighbours];
  const [here, ...adjacent] = places.map(({ site, plan: { system, rfss } }, identifier) => ({
    ...{ lra: 0, system, rfss, site: site & 0xff },
    ...{ channel: { identifier, number: 0 }, serviceClass },
  }));
  const available = mode === 'wide-area' ? (['network-active', ...SERVICES] as const) : SERVICES;
  return [
    { type: 'LC_NET_STS_BCST', wacn: plan.wacn, system: plan.system, channel: here.channel, serviceClass },
    { type: 'LC_RFSS_STS_BCST', ...here },
    { type: 'LC_SYS_SRV_BCST', requestPriority: 1, available, supported: ['network-active', ...SERVICES] },
    ...places.flatMap((place, identifier) => bandOf(place.plan, identifier)),
    ...adjacent.map((fields) => ({ type: 'LC_ADJ_STS_BCST', ...fields }) as const),
  ];
}

/** None for an offset that only the explicit form could give, since that form is for trunked systems. */
function bandOf({ outboundHz, inboundHz }: P25ChannelPlan, identifier: number): LinkControlInit[] {
  if (outboundHz === undefined || inboundHz === undefined) return [];
  const offsetHz = inboundHz - outboundHz;
  if (offsetHz % OFFSET_STEP_HZ !== 0 || Math.abs(offsetHz) > MOST_OFFSET_STEPS * OFFSET_STEP_HZ) return [];
  const widths = { bandwidthHz: BANDWIDTH_HZ, spacingHz: BANDWIDTH_HZ };
  return [{ type: 'LC_CH_ID_UPDT', identifier, offsetHz, baseHz: outboundHz, ...widths }];
}
