import type { RadioDuty } from '@talkpath/radio';

/** What the site's plan asks of a modem on this channel that it cannot do, or does badly. */
export function limitsPassed(
  channel: number,
  simplex: boolean,
  { system, plan, voted }: RadioDuty,
): string[] {
  const control = [plan.controlChannel, plan.secondControlChannel].includes(channel);
  const randomAccess =
    'the modem can send one, but misses some requests and answers the rest too late, so radios cannot ask for calls on it';
  const limits: [boolean | undefined, string][] = [
    [control, `is a control channel: ${randomAccess}`],
    [plan.alternateControl.includes(channel), `may become the control channel: ${randomAccess}`],
    [
      system.bitRate !== 4800,
      `runs at ${system.bitRate} bps, and the modem only at 4800: it will carry nothing`,
    ],
    [
      system.bitRate === 4800 && plan.channels.some((entry) => entry.channel === channel && entry.fullRate),
      'takes full-rate calls, which need 9600 bps: the modem will not carry them',
    ],
    [
      plan.p25?.some((entry) => entry.channel === channel),
      'is a P25 channel, and the modem is driven for NXDN only',
    ],
    [
      voted.includes(channel),
      'is voted: the modem gives only hard bits and estimated times, so it adds little to a vote',
    ],
    [plan.stationId?.morse.includes(channel), 'is to identify in Morse, which the modem will not send'],
    [simplex, 'has a simplex modem, which hears nothing while it transmits, and so cannot repeat'],
  ];
  return limits.flatMap(([passed, text]) => (passed ? `Channel ${channel} ${text}` : []));
}
