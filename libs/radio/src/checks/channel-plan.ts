/** What can be said of a radio file without asking any device. */
import { BLOCK_MS } from '@talkpath/radio-port';
import { channelsOf } from '@talkpath/system-plan';
import type { Finding, RadioChannel, RadioDriver, RadioDuty } from '../driver';
import { driverOf, type RadioFile, serves, sharedChannels } from '../radio-file';

export type SiteUse = Pick<RadioDuty, 'system' | 'plan'>;

const WIDTH_HZ = { 4800: 6_250, 9600: 12_500 };
/** Closer than this, an ordinary duplexer cannot keep a transmitter out of a receiver. */
const LEAST_SPLIT_HZ = 500_000;
/**
 * A request is decoded 50 or 40 ms before the frame that echoes it. This is the longest lead that still leaves call
 * control a block's time to put the assignment in that frame.
 */
export const BEST_LEAD_MS = { 4800: 40, 9600: 30 };

export const megahertz = (hz: number): string => `${Number((hz / 1e6).toFixed(6))} MHz`;
export const finding = (level: Finding['level'], text: string): Finding => ({ level, text });

/** `use` is absent when the system's plan is not known. */
export function checkChannelPlan(file: RadioFile, drivers: RadioDriver[], use?: SiteUse): Finding[] {
  const findings = [...spacing(file.channels, use), ...split(file.channels)];
  if (!file.radios.some(({ transmit }) => transmit))
    findings.push(finding('warning', 'No radio has "transmit: true", so the site only listens'));
  if (!use) return findings;
  findings.push(...coverage(file, use));
  const bestLeadMs = BEST_LEAD_MS[use.system.bitRate];
  if (file.leadMs > bestLeadMs + BLOCK_MS)
    findings.push(
      finding('error', `With a leadMs above ${bestLeadMs + BLOCK_MS}, no request is echoed in time`),
    );
  else if (file.leadMs > bestLeadMs)
    findings.push(finding('warning', `With a leadMs above ${bestLeadMs}, calls start a frame later`));
  for (const radio of file.radios) {
    const voted = sharedChannels(radio, file.radios, 'receive');
    const simulcast = sharedChannels(radio, file.radios, 'transmit');
    const warnings = driverOf(radio, drivers).warnings?.(radio, { ...use, voted, simulcast }) ?? [];
    findings.push(...warnings.map((text) => finding('warning', `${radio.name}: ${text}`)));
  }
  return findings;
}

function spacing(channels: RadioChannel[], use: SiteUse | undefined): Finding[] {
  const widthOf = (number: number) => {
    const fast = use?.plan.channels.some(({ channel, fullRate }) => channel === number && fullRate);
    const p25 = use?.plan.p25?.some(({ channel }) => channel === number);
    return WIDTH_HZ[fast || p25 ? 9600 : (use?.system.bitRate ?? 4800)];
  };
  return (['outboundHz', 'inboundHz'] as const).flatMap((key) => {
    const sorted = channels.toSorted((a, b) => a[key] - b[key]);
    return sorted.slice(1).flatMap((upper, at) => {
      const lower = sorted[at];
      const [gapHz, leastHz] = [
        upper[key] - lower[key],
        (widthOf(lower.channel) + widthOf(upper.channel)) / 2,
      ];
      const pair = `channels ${lower.channel} and ${upper.channel}`;
      return gapHz >= leastHz
        ? []
        : finding('error', `The ${key} of ${pair} differ by ${gapHz} Hz, and need ${leastHz}`);
    });
  });
}

function split(channels: RadioChannel[]): Finding[] {
  const gaps = channels.flatMap(({ outboundHz }) =>
    channels.map(({ inboundHz }) => Math.abs(outboundHz - inboundHz)),
  );
  const leastHz = gaps.reduce((least, gapHz) => Math.min(least, gapHz), Infinity);
  if (leastHz >= LEAST_SPLIT_HZ) return [];
  const text = `The site transmits only ${leastHz} Hz from a frequency that it receives, and will deafen itself`;
  return [finding(leastHz < WIDTH_HZ[9600] ? 'error' : 'warning', text)];
}

function coverage({ channels, radios }: RadioFile, { system, plan }: SiteUse): Finding[] {
  const wanted = channelsOf(plan);
  const findings = wanted.flatMap((channel) => {
    const lacking = (['receive', 'transmit'] as const).filter(
      (way) =>
        radios.some((radio) => radio[way]) && !radios.some((radio) => radio[way] && serves(radio, channel)),
    );
    const text = `No radio is set to ${lacking.join(' or ')} channel ${channel}, so it is out of service`;
    return lacking.length > 0 ? finding('error', text) : [];
  });
  for (const { channel, outboundHz, inboundHz } of channels) {
    const announced = system.channelPlan?.channels.find((entry) => entry.channel === channel);
    if (!wanted.includes(channel))
      findings.push(finding('warning', `Site ${plan.code} has no channel ${channel}, so it stays silent`));
    else if (announced && (announced.outboundHz !== outboundHz || announced.inboundHz !== inboundHz)) {
      const pair = `${megahertz(announced.outboundHz)} out and ${megahertz(announced.inboundHz)} in`;
      findings.push(
        finding('error', `The system's channelPlan sends radios to ${pair} for channel ${channel}`),
      );
    }
  }
  return findings;
}
