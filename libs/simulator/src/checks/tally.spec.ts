import { Tally } from './tally';

it('says who missed which part of each transmission', () => {
  const tally = new Tally(new Map([[200, [1, 2, 3]]]));
  const say = (unit: number, atMs: number, heardBy: number[][]) => {
    tally.add({ type: 'talk-began', unit, atMs, group: 200 });
    heardBy.forEach((listeners, at) => {
      const frame = { atMs: atMs + 40 * at, octets: Uint8Array.of(unit, at) };
      tally.add({ type: 'voice-sent', unit, ...frame });
      for (const listener of listeners) tally.add({ type: 'voice-heard', unit: listener, ...frame });
    });
    tally.add({ type: 'talk-outcome', unit, atMs, outcome: 'sent' });
  };
  say(1, 1_000, [[2, 3], [2], [2]]);
  say(2, 2_000, [[3], [1, 3]]);
  expect(tally.result(3_000)).toMatchObject({ voiceFramesHeard: 7, voiceFramesLost: 3 });
  expect(tally.missedSpeech()).toEqual([
    { talker: 1, listener: 3, halfFrames: 2, afterMs: 40 },
    { talker: 2, listener: 1, halfFrames: 1, afterMs: 0 },
  ]);
});
