import { Gateway, NON_STANDARD_AUTHENTICATION, SiteModem } from '@talkpath/nxdn-site';
import { systemPlanSchema } from '@talkpath/system-plan';
import { Registers } from '@talkpath/trunking';
import { tapSite } from './site-tap';

/** A site that is cut off, and so trunks by itself. */
function siteWith(plan: object, mode?: 'off', unfitForControl?: number[]) {
  const { network, units, groups } = systemPlanSchema.parse({
    system: { code: 1 },
    sites: [{ code: 1, controlChannel: 1, ...plan }],
    units: [{ id: 1 }],
    groups: [{ id: 200 }],
  });
  const stored = {
    network,
    home: { ...new Registers().snapshot().home, revision: 1, units, groups },
    visitors: [],
  };
  const gateway = new Gateway({
    site: 1,
    mode,
    unfitForControl,
    stored,
    originMs: 0,
    callIdPrefix: 's',
    authenticator: NON_STANDARD_AUTHENTICATION,
  });
  const modem = new SiteModem(gateway, 24_000);
  const transmits = jest.fn(() => true);
  const tell = jest.fn();
  const tap = tapSite({ modem, gateway, transmits, tell, renderedSamples: 0 });
  /** Returns the channels that are on the air at the end. */
  const run = (lengthMs: number) =>
    Array.from(
      { length: lengthMs / 10 },
      () => (tap.receive(new Map(), 240), [...tap.render(240).keys()].sort()),
    ).at(-1);
  /** Returns the refusal, if there is one. */
  const send = (channel: number) => {
    tap.order({ id: 1, job: { type: 'start-pattern', channel, pattern: 'tone', seconds: 2 } });
    return tell.mock.lastCall[0].answer.message;
  };
  while (!gateway.settled) run(100);
  run(200);
  return { gateway, modem, transmits, run, send };
}

it('spares no control channel, and not the only channel for calls, unless the site is held off the air', () => {
  const plan = { secondControlChannel: 3, trafficChannels: [2] };
  expect([1, 3, 2].map(siteWith(plan).send)).toEqual([
    'Channel 1 is a control channel',
    'Channel 3 is a control channel',
    'Channel 2 is the only one that can carry a call',
  ]);
  const { send, run } = siteWith(plan, 'off');
  expect([send(1), run(500), run(2_000)]).toEqual([undefined, [1], []]);
});

it('obeys the transmit switch, before a pattern and during one', () => {
  const { send, run, transmits } = siteWith({ trafficChannels: [2, 3] });
  transmits.mockReturnValueOnce(false);
  expect(send(2)).toBe('Channel 2 has no transmitter that is enabled and working');
  expect([send(2), run(500)]).toEqual([undefined, [1, 2]]);
  transmits.mockReturnValue(false);
  expect(run(10)).toEqual([1]);
});

it('gives the channel back at once when a failure leaves the site in need of it', () => {
  const { send, run, gateway, modem } = siteWith({ trafficChannels: [2, 3] });
  expect([send(2), run(500)]).toEqual([undefined, [1, 2]]);
  gateway.setFailedRadios([3], modem.nowMs);
  expect(run(10)).toEqual([1]);
});

it('puts control on a serial modem only while nothing else works', () => {
  const { run, gateway, modem } = siteWith({ trafficChannels: [2, 3] }, undefined, [2]);
  const controlWithout = (failed: number[]) => (gateway.setFailedRadios(failed, modem.nowMs), run(500));
  expect([[1], [1, 3], [3], []].map(controlWithout)).toEqual([[3], [2], [1], [1]]);
});
