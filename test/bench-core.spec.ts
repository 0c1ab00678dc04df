import { PassThrough } from 'node:stream';
import { Random } from '@talkpath/dsp';
import { BUNDLES } from '@talkpath/proto';
import { HEARTBEAT_MS, UNLED_MS } from '@talkpath/site-link';
import { LINK_RATE, LinkThrottle, PEER_RATE } from '../apps/call-control/src/sites/link-throttle';
import { Pace } from '../apps/call-control/src/sites/pace';
import { arrivalsMs, percentiles } from '../apps/cli/src/bench/core/open-loop';
import { benchSystem } from '../apps/cli/src/bench/core/system';
import { talkpath } from './support/cli';

it('offers exactly the load that it states, at Poisson times', () => {
  const timesMs = [...arrivalsMs(500, 10, new Random(1))];
  expect(timesMs).toHaveLength(5_000);
  expect(timesMs.at(-1)).toBeLessThan(10_000);
  // Half of exponential gaps are under ln 2 of their mean.
  const gapsMs = timesMs.slice(1).map((atMs, at) => atMs - timesMs[at]);
  expect(Math.min(...gapsMs)).toBeGreaterThanOrEqual(0);
  expect(percentiles(gapsMs).p50Ms).toBeCloseTo(2 * Math.LN2, 1);
  expect(percentiles(Array.from({ length: 200 }, (_, at) => 200 - at))).toEqual({
    p50Ms: 100,
    p99Ms: 198,
    maxMs: 200,
  });
});

it.each([3, 4, 25])('gives every group three sites of %i, and every site its share of radios', (sites) => {
  const { groups, radios, plan } = benchSystem(sites);
  expect(new Set(groups.map((members) => new Set(members.map(({ site }) => site)).size))).toEqual(
    new Set([3]),
  );
  for (const { code } of plan.network.sites)
    expect(Math.abs(radios.filter(({ site }) => site === code).length - 260)).toBeLessThan(8);
});

it.each([
  ['a site', LINK_RATE],
  ['another zone', PEER_RATE],
])('holds %s back only past its burst, and then lets it go on at its rate', (_, rate) => {
  jest.useFakeTimers();
  const stream = new PassThrough().resume();
  const throttle = new LinkThrottle(stream, () => undefined, rate);
  for (let sent = 0; sent < rate.burst; sent++) throttle.charge();
  expect(stream.isPaused()).toBe(false);
  throttle.charge();
  expect(stream.isPaused()).toBe(true);
  jest.advanceTimersByTime(2);
  expect(stream.isPaused()).toBe(false);
  for (let second = 0; second < 3; second++) {
    jest.advanceTimersByTime(1_000);
    throttle.charge(rate.perSecond);
    expect(stream.isPaused()).toBe(false);
  }
  throttle.charge(rate.perSecond / 100);
  expect(stream.isPaused()).toBe(true);
  jest.useRealTimers();
});

it('holds messages longer the busier the zone is, up to a limit, and not at all when it is quiet', () => {
  const pace = new Pace();
  let nowMs = 0;
  const holdAt = (perSecond: number) => {
    for (let sent = 0; sent < perSecond; sent++) pace.count((nowMs += 1_000 / perSecond));
    return pace.holdMsAt(1);
  };
  expect([1_000, 2_000, 3_500, 20_000, 100].map(holdAt)).toEqual([0, 0, 50, BUNDLES.maxHoldMs, 0]);
  expect(HEARTBEAT_MS + BUNDLES.maxHoldMs).toBeLessThan(UNLED_MS);
});

it('holds nothing at a site where an emergency waits', () => {
  const pace = new Pace();
  for (let nowMs = 0; nowMs < 1_000; nowMs += 0.1) pace.count(nowMs);
  const holdsAfter = (event: object) => {
    pace.follow({ type: 'call-event', event: { callId: 'c', emergency: true, busySites: [1], ...event } });
    return [1, 2].map((site) => pace.holdMsAt(site) > 0);
  };
  expect(holdsAfter({ type: 'queued', emergency: false })).toEqual([true, true]);
  expect(holdsAfter({ type: 'queued' })).toEqual([false, true]);
  expect(holdsAfter({ type: 'started' })).toEqual([true, true]);
});

it('carries speech through a real relay and the baseline', () => {
  const figures = JSON.parse(talkpath(['bench', 'voice', '--json', '--calls', '2', '--seconds', '1']).stdout);
  const whole = { copies: 52, lost: 0, p99Ms: expect.any(Number) };
  expect(figures).toMatchObject({ calls: 2, sites: 6, ...whole, baseline: whole });
});
