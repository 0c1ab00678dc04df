import { addNoise, countOnes, Discriminator, mix, noiseSigma, Random, RayleighFading } from '@talkpath/dsp';
import type { AirFrame, Reception } from '@talkpath/radio-port';
import { encodeFrame, inboundFrame } from '../frames/encode';
import type { BitRate, Frame } from '../frames/frame';
import { FRAME_TIMING } from '../frames/timing';
import { Modulator } from '../modem/modulator';
import { Voter } from './voter';

const [RATE, BLOCK] = [24_000, 240];
let random: Random;
beforeEach(() => (random = new Random(3)));

const octets = (length: number) => Uint8Array.from({ length }, () => random.int(256));
const bursts = (count: number) => Array.from({ length: count }, () => inboundFrame('long', 1, octets(16)));
const speech = (count: number): Frame[] =>
  Array.from({ length: count }, (_, n) => ({
    kind: 'voice',
    rfChannel: 'RTCH',
    direction: 'inbound',
    sacchMode: 'superframe',
    sacch: { ran: 1, structure: 3 - (n & 3), bits: 0x12345 * (n & 3) },
    halves: [
      { kind: 'vch', octets: octets(18) },
      { kind: 'vch', octets: octets(18) },
    ],
  }));

interface Path {
  frames: Frame[];
  kind?: 'iq' | 'audio';
  ebN0Db?: number;
  delayMs?: number;
  offsetHz?: number;
  dopplerHz?: number;
  /** The signal is gone between these shares of each frame period. */
  hole?: [number, number];
}

/** What a receiver has in each block; `undefined` while it is out of order. */
type Feed = (block: number) => Omit<Reception, 'receiver'> | undefined;

const START_MS = 20;

function samples(bitRate: BitRate, path: Path): Feed {
  const { frames, kind = 'iq', ebN0Db = 25, delayMs = 0, offsetHz = 0, dopplerHz, hole = [0, 0] } = path;
  const { frameMs } = FRAME_TIMING[bitRate];
  const modulator = new Modulator({ bitRate, sampleRate: RATE });
  frames.forEach((frame, n) => modulator.send(encodeFrame(frame), START_MS + delayMs + n * frameMs));
  const iq = modulator.renderIq(24 * (frames.length * frameMs + 200));
  for (let n = 0; n < frames.length; n++) {
    const [from, to] = hole.map((share) => 2 * Math.round(24 * (START_MS + delayMs + (n + share) * frameMs)));
    iq.fill(0, from, to);
  }
  if (dopplerHz) new RayleighFading(dopplerHz, RATE, random).apply(iq);
  mix(iq, offsetHz / RATE);
  addNoise(iq, noiseSigma(ebN0Db, bitRate, RATE), random);
  if (kind === 'iq') return (n) => ({ kind, iq: iq.subarray(2 * BLOCK * n, 2 * BLOCK * (n + 1)) });
  const audio = new Discriminator({ sampleRate: RATE, bandwidthHz: 1.3 * bitRate })
    .push(iq)
    .map((hz) => hz / 9000 + 0.1);
  return (n) => ({ kind, audio: audio.subarray(BLOCK * n, BLOCK * (n + 1)) });
}

/** A radio with a modem of its own, at 4800 bps, whose frames come `lateMs` after they end and are stamped loosely. */
function board(onAir: Uint8Array[], lateMs: number, errorMs = 0): Feed {
  const frames = onAir.map((sent, n): AirFrame => ({ octets: sent, startMs: START_MS + 80 * n + errorMs }));
  return (block) => ({
    kind: 'frames',
    frames: frames.filter((_, n) => Math.floor((START_MS + 80 * (n + 1) + lateMs) / 10) === block),
  });
}

function vote(bitRate: BitRate, count: number, ...feeds: Feed[]) {
  const voter = new Voter({ bitRate, sampleRate: RATE, originMs: 0 });
  const blocks = (count * FRAME_TIMING[bitRate].frameMs + 150) / 10;
  return Array.from({ length: blocks }, (_, block) => {
    const receptions = feeds.flatMap((feed, n) => {
      const reception = feed(block);
      return reception ? ({ receiver: `r${n}`, ...reception } as Reception) : [];
    });
    return voter.push(receptions, BLOCK).map((voted) => ({ ...voted, block }));
  }).flat();
}

const framesOf = (voted: { frame: Frame }[]) => voted.map(({ frame }) => frame);
const whole = (voted: ReturnType<typeof vote>) => voted.filter(({ blocks }) => blocks.every(({ ok }) => ok));

describe.each([4800, 9600] as const)('at %d bps', (bitRate) => {
  it.each([
    ['iq', 'iq'],
    ['iq', 'audio'],
    ['audio', 'iq'],
    ['audio', 'audio'],
  ] as const)(
    'recovers bursts whose end %s lost, and whose sync word %s missed 2 ms later',
    (first, second) => {
      const frames = bursts(10);
      const near = samples(bitRate, { frames, kind: first, ebN0Db: 18, hole: [0.47, 0.9], offsetHz: 150 });
      const far = samples(bitRate, {
        frames,
        kind: second,
        ebN0Db: 18,
        hole: [0, 0.25],
        delayMs: 2,
        offsetHz: -100,
      });
      expect([...whole(vote(bitRate, 10, near)), ...vote(bitRate, 10, far)]).toEqual([]);
      const voted = vote(bitRate, 10, near, far);
      expect(framesOf(voted)).toEqual(frames);
      expect(voted.map(({ receivers }) => receivers.join())).toEqual(Array(10).fill('r0,r1'));
    },
  );

  it('gives a good frame once, and as soon as the first receiver alone would', () => {
    const frames = [...bursts(4), ...speech(4)];
    const [near, ...others] = [0, 1, 2.9].map((delayMs) => samples(bitRate, { frames, delayMs }));
    const timing = (voted: ReturnType<typeof vote>) => voted.map(({ frame, block }) => ({ frame, block }));
    const alone = vote(bitRate, 8, near);
    expect(framesOf(alone)).toEqual(frames);
    expect(timing(vote(bitRate, 8, ...others, near, samples(bitRate, { frames, ebN0Db: -30 })))).toEqual(
      timing(alone),
    );
  });

  it.each([25, 9])('gives one radio’s burst whole when each receiver hears another, at %d dB', (ebN0Db) => {
    const ours = bursts(12);
    // Two requests differ in little but the radio's ID.
    const theirs = ours.map(({ cac }) =>
      inboundFrame(
        'long',
        1,
        cac.octets.map((octet, i) => (i === 4 ? ~octet : octet)),
      ),
    );
    const voted = vote(bitRate, 12, ...[ours, theirs].map((frames) => samples(bitRate, { frames, ebN0Db })));
    expect(voted).toHaveLength(12);
    voted.forEach(({ frame }, n) => expect([ours[n], theirs[n]]).toContainEqual(frame));
  });

  it.each([0, 0.6, 17])('stays with one talker when another keys up %d ms out of step', (delayMs) => {
    const talkers = [speech(12), speech(12)];
    const feeds = talkers.map((frames, n) => samples(bitRate, { frames, ebN0Db: 13, delayMs: n * delayMs }));
    const voted = vote(bitRate, 12, ...feeds);
    expect(framesOf(voted)).toEqual(talkers[Number(voted[0].receivers[0] === 'r1')]);
  });

  it('does not let a receiver that took a frame for a short burst overtake one that is still reading it', () => {
    const frames = speech(3);
    const misread = frames.with(1, { kind: 'control-inbound', format: 'short', cac: undefined });
    const feeds = [samples(bitRate, { frames: misread, ebN0Db: 12 }), samples(bitRate, { frames })];
    expect(framesOf(vote(bitRate, 3, feeds[0]))).toEqual(misread);
    expect(framesOf(vote(bitRate, 3, ...feeds))).toEqual(frames);
  });

  it('has far fewer errors in fading speech than either receiver', () => {
    const frames = speech(40);
    const feeds = [0, 1].map((delayMs) => samples(bitRate, { frames, ebN0Db: 12, dopplerHz: 30, delayMs }));
    const errors = (voted: ReturnType<typeof vote>) => {
      const heard = new Map(
        voted.map(({ frame, startMs }) => [
          Math.round((startMs - START_MS) / FRAME_TIMING[bitRate].frameMs),
          frame,
        ]),
      );
      expect(heard.size).toBe(voted.length);
      return frames.reduce((sum, frame, n) => {
        const got = heard.has(n) ? encodeFrame(heard.get(n)) : new Uint8Array(48);
        return (
          sum +
          encodeFrame(frame).reduce((bits, octet, i) => bits + (i < 12 ? 0 : countOnes(octet ^ got[i])), 0)
        );
      }, 0);
    };
    const best = Math.min(...feeds.map((feed) => errors(vote(bitRate, 40, feed))));
    expect(errors(vote(bitRate, 40, ...feeds))).toBeLessThan(best / 4);
  });

  it.each([150, 700])(
    'goes on through a gap of %d ms in one receiver, which then comes back in step',
    (gapMs) => {
      const frames = speech(30);
      const [first, second] = [0, 1].map((delayMs) => samples(bitRate, { frames, delayMs }));
      const broken: Feed = (block) => (block >= 13 && block < 13 + gapMs / 10 ? undefined : first(block));
      const voted = vote(bitRate, 30, broken, (block) => (block < 105 ? second(block) : undefined));
      expect(framesOf(voted)).toEqual(frames);
      expect(voted[29].startMs).toBeCloseTo(START_MS + 29 * FRAME_TIMING[bitRate].frameMs, 0);
    },
  );
});

describe('radios that have their own modem', () => {
  const spoil = (frame: Frame, from: number, to: number) =>
    encodeFrame(frame).map((octet, i) => (i >= from && i < to ? octet ^ random.int(256) : octet));

  it('give each frame once, from whichever had it whole', () => {
    const frames = bursts(6);
    const [early, late] = [0, 1].map((side) =>
      frames.map((frame, n) => spoil(frame, 8, n % 2 === side ? 30 : 0)),
    );
    expect(framesOf(vote(4800, 6, board(early, 5), board(late, 20, 15)))).toEqual(frames);
  });

  it('outvote each other’s errors', () => {
    const frames = bursts(6);
    const feeds = [5, 15, 25].map((from) =>
      board(
        frames.map((frame) => spoil(frame, from, from + 7)),
        5,
      ),
    );
    expect(whole(vote(4800, 6, feeds[0]))).toEqual([]);
    expect(framesOf(vote(4800, 6, ...feeds))).toEqual(frames);
  });

  it('do not repeat what a receiver of samples has given, however late they are', () => {
    const frames = speech(6);
    const voted = vote(4800, 7, board(frames.map(encodeFrame), 130, -25), samples(4800, { frames }));
    expect(framesOf(voted)).toEqual(frames);
  });

  it('lose no frames that come in a bunch, and drop what is no frame', () => {
    const frames = speech(3);
    const bunch = [...frames.map(encodeFrame), new Uint8Array(48), new Uint8Array(3)].map((sent, n) => ({
      octets: sent,
      startMs: n,
    }));
    expect(
      framesOf(vote(4800, 3, (block) => ({ kind: 'frames', frames: block === 9 ? bunch : [] }))),
    ).toEqual(frames);
  });
});

it('finds nothing in noise, even when two receivers share it', () => {
  const frames = bursts(60);
  const [iq, audio] = (['iq', 'audio'] as const).map((kind) => samples(4800, { frames, kind, ebN0Db: -40 }));
  expect(vote(4800, 60, iq, audio, audio)).toEqual([]);
});

it('takes blocks of any length from receivers that come, go and change their kind', () => {
  const frames = speech(100);
  const signals = [0, 1].map(() => {
    const feed = samples(4800, { frames, ebN0Db: 9, dopplerHz: 20 });
    return new Float32Array(feed(0)['iq'].buffer);
  });
  const voter = new Voter({ bitRate: 4800, sampleRate: RATE });
  const starts: number[] = [];
  for (let at = 0, count = 0; at < 7.5 * RATE; at += count) {
    count = [1, 240, 700, 7000][random.int(4)];
    const receptions = signals.flatMap((signal, n): Reception[] => {
      const [receiver, iq] = [`r${n}`, signal.subarray(2 * at, 2 * (at + count))];
      const fault = n === 0 ? -1 : random.int(12);
      if (fault === 0) return [{ receiver, kind: 'audio', audio: new Float32Array(count).fill(NaN) }];
      return fault === 1
        ? []
        : [fault === 2 ? { receiver, kind: 'frames', frames: [] } : { receiver, kind: 'iq', iq }];
    });
    receptions.push({ receiver: 'board', kind: 'frames', frames: [] });
    starts.push(...voter.push(receptions, count).map(({ startMs }) => startMs));
  }
  expect(starts.length).toBeGreaterThan(75);
  starts.slice(1).forEach((startMs, n) => expect(startMs - starts[n]).toBeGreaterThan(79));
});
