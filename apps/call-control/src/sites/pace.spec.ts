import { BUNDLES } from '@talkpath/proto';
import { Pace } from './pace';

/** Counts one second of messages, evenly spaced. */
function send(pace: Pace, perSecond: number, fromMs = 0): Pace {
  for (let sent = 1; sent <= perSecond; sent++) pace.count(fromMs + (1_000 * sent) / perSecond);
  return pace;
}

it.each([
  [2_000, 0],
  [2_300, 10],
  [20_000, BUNDLES.maxHoldMs],
])('at %i messages a second, holds for %i ms', (perSecond, holdMs) => {
  expect(send(new Pace(), perSecond).holdMsAt(1)).toBe(holdMs);
});

it('stops holding when the zone is quiet again', () => {
  expect(send(send(new Pace(), 20_000), 100, 1_000).holdMsAt(1)).toBe(0);
});
