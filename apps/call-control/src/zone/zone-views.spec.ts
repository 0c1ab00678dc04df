import { PassThrough } from 'node:stream';
import { Subject } from 'rxjs';
import { ZoneViews } from './zone-views';

jest.mock('@talkpath/platform', () => ({
  ...jest.requireActual('@talkpath/platform'),
  steadyNowMs: () => Date.now(),
}));

const CALL = { callId: 'c', group: 1, unit: 1, site: 1, data: false, broadcast: false, emergency: false };

/** The views that a second of constant change brings. */
function viewsOf(calls: number, emergency: boolean): number {
  const status = {
    ...{ sites: [], queue: [], alarms: [], callBacks: [] },
    calls: Array(calls).fill({ ...CALL, phase: 'talking', startedAtMs: 0, legs: [] }),
  };
  const effects = new Subject();
  const views = new ZoneViews({
    effects,
    controller: { zone: 1, zones: [], status: () => status, health: () => new Map() },
  });
  const call = Object.assign(new PassThrough({ objectMode: true }), { sendMetadata: () => undefined });
  const write = jest.spyOn(call, 'write').mockReturnValue(true);
  views.onModuleInit();
  views.watch(call);
  for (let step = 0; step < 20; step++) {
    effects.next({ type: 'call-event', event: { ...CALL, type: 'talk-started', emergency, atMs: 0 } });
    jest.advanceTimersByTime(50);
  }
  views.onModuleDestroy();
  return write.mock.calls.length;
}

beforeAll(() => jest.useFakeTimers());
afterAll(() => jest.useRealTimers());

it('sends ten views a second, two of a crowded zone, and ten again for an emergency', () => {
  expect([viewsOf(10, false), viewsOf(2_000, false), viewsOf(2_000, true)]).toEqual([10, 2, 10]);
});
