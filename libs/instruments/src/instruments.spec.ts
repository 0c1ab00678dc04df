import { addNoise, Discriminator, mix, Random } from '@talkpath/dsp';
import {
  decodeFrame,
  Demodulator,
  EFR_TONE,
  encodeFrame,
  fromHex,
  inboundFrame,
  MessageReader,
  Modulator,
  toHex,
} from '@talkpath/nxdn-core';
import * as p25 from '@talkpath/p25-core';
import type { Emission, Reception } from '@talkpath/radio-port';
import { type Analysis, analysisFor, type Answer, type Job, Tap, type TestPattern, type Waveform } from '.';

const RATE = 24_000;
/** What the control channel of local system 77 sends when it has nothing to say. */
const IDLE_FRAME =
  'CDF595D777088A1B7AA8861A820068088868AAA3310822C96A080C68282AD00A018220380A2AAA2C2284758A085775FD';
const WAVEFORMS = new Map<number, Waveform[]>([
  [1, ['nxdn4800']],
  [2, ['nxdn9600']],
  [3, ['nxdn4800', 'nxdn9600']],
  [4, ['p25']],
]);

/** A tap on a silent site, whose receivers hear what `hear` makes of the last block that was sent. */
class Bench {
  readonly site = { channels: () => WAVEFORMS, hindrance: jest.fn(), setTested: jest.fn() };
  readonly own = new Map<number, Emission>();
  readonly sent: Emission[] = [];
  readonly answers: Answer[][] = [];
  captures = 0;
  hear: (sent: Emission) => Reception[] = () => [];
  private readonly analyses: Analysis[] = [];
  readonly tap = new Tap({ receive: () => undefined, render: () => this.own }, this.site, (news) => {
    if (news.type === 'answer') return void this.answers[news.id].push(news.answer);
    const { id } = news.capture;
    this.captures++;
    this.answers[id].push(...(this.analyses[id] ??= analysisFor(news.capture))(news.capture));
  });

  constructor(readonly channel = 1) {}

  order(job: object): Answer[] {
    const id = this.answers.push([]) - 1;
    this.tap.order({ id, job: { channel: this.channel, ...job } as Job });
    return this.answers[id];
  }

  send(pattern: TestPattern, seconds = 10): Answer {
    return this.order({ type: 'start-pattern', pattern, seconds })[0];
  }

  run(lengthMs: number): void {
    for (let ms = 0; ms < lengthMs; ms += 10) {
      const emission = this.tap.render(240).get(this.channel);
      if (emission) this.sent.push(emission);
      this.tap.receive(
        new Map([[this.channel, this.hear(emission ?? { iq: new Float32Array(480), frames: [] })]]),
        240,
      );
    }
  }

  /** The last reading: the transmitter's trace, then the receivers'. */
  measure(lengthMs = 1_000) {
    const answers = this.order({ type: 'measure' });
    this.run(lengthMs);
    return answers.findLast((answer) => answer.type === 'reading').traces;
  }
}

const near = (value: number, within: number) => ({
  asymmetricMatch: (actual: number) => Math.abs(actual - value) <= within,
  toAsymmetricMatcher: () => `${value} ± ${within}`,
  $$typeof: Symbol.for('jest.asymmetricMatcher'),
});

function noisy(iq: Float32Array, sigma: number, random: Random): Float32Array {
  const copy = iq.slice();
  addNoise(copy, sigma, random);
  return copy;
}

describe('test patterns', () => {
  it.each([
    [1, 1_337, 1_050],
    [2, 3_056, 2_400],
  ])('deviation, on channel %d, peaks at the %d Hz of TS 1-A §3.6', (channel, peakHz, symbolHz) => {
    const bench = new Bench(channel);
    bench.send('deviation');
    expect(bench.measure()[0]).toMatchObject({
      eye: {
        peakDeviationHz: near(peakHz, 15),
        symbolDeviationHz: near(symbolHz, 0.015 * symbolHz),
        offsetHz: near(0, 3),
      },
      spectrum: { powerDb: near(0, 0.1) },
    });
  });

  it.each([
    ['tone', 1, '4800-EHR', ['CEA8FE83ACC458200A'.repeat(2)]],
    ['silence', 1, '4800-EHR', ['B9E881526173002A6B'.repeat(2)]],
    ['tone', 2, '9600-EHR', ['CEA8FE83ACC458200A'.repeat(2)]],
    ['full-rate-tone', 3, '9600-EFR', ['9', 'B'].map((end) => `38928490D433C0BE1B91844FF058A589D83${end}`)],
    [
      'full-rate-silence',
      2,
      '9600-EFR',
      ['4', '6'].map((end) => `6C42E85DE2E8269363D981F9BE23B18AE00${end}`),
    ],
  ])(
    '%s, on channel %d, is a %s call that holds the bits of TS 1-A §7.2',
    (pattern, channel, mode, halves) => {
      const bench = new Bench(channel);
      bench.send(pattern, 1);
      bench.run(1_300);
      const demodulator = new Demodulator({ bitRate: parseInt(mode), sampleRate: RATE, input: 'iq' });
      const frames = [...bench.sent.flatMap(({ iq }) => demodulator.push(iq)), ...demodulator.flush()].map(
        ({ frame }) => frame,
      );
      const reader = new MessageReader();
      const messages = frames.flatMap((frame) => reader.read(frame).messages);
      const speech = frames
        .flatMap((frame) => frame.halves)
        .flatMap(({ kind, octets }) => (kind === 'vch' ? toHex(octets).toUpperCase() : []));
      expect([...new Set(speech)]).toEqual(halves);
      expect(messages).toContainEqual(expect.objectContaining({ type: 'VCALL', mode }));
      expect(messages.findLast(({ type }) => type !== 'IDLE').type).toBe('TX_REL');
      expect(
        bench.sent.flatMap((emission) => emission.frames).map(({ octets }) => decodeFrame(octets).frame),
      ).toEqual(frames);
      expect(bench.sent.length).toBeLessThan(110);
      expect(bench.site.setTested.mock.calls).toEqual([[channel], [undefined]]);
    },
  );

  it('are refused where they do not suit, or the site needs the channel', () => {
    const bench = new Bench();
    const why = (job: object) =>
      bench.order({ type: 'start-pattern', pattern: 'tone', seconds: 5, ...job })[0].message;
    expect(why({ channel: 9 })).toBe('The site has no channel 9');
    expect(why({ channel: 4 })).toBe('Channel 4 is not an NXDN channel');
    expect(why({ pattern: 'full-rate-tone' })).toMatch(/cannot run at 9600 bps/);
    bench.site.hindrance.mockReturnValueOnce('is in a call');
    expect(why({})).toBe('Channel 1 is in a call');
    bench.own.set(2, { iq: new Float32Array(480), frames: [] });
    bench.run(10);
    expect(why({ channel: 2 })).toBe('Channel 2 is on the air');
    expect(bench.site.setTested).not.toHaveBeenCalled();
    expect([why({}), why({ channel: 3 })]).toEqual([
      undefined,
      'Channel 1 is already sending a test pattern',
    ]);
  });

  it.each([
    ['it is stopped', (bench: Bench) => bench.order({ type: 'stop-pattern' }), 200],
    [
      'the site needs the channel',
      (bench: Bench) => bench.site.hindrance.mockReturnValue('is a control channel'),
      10,
    ],
  ])('end when %s', (_, cause, withinMs) => {
    const bench = new Bench();
    const sending = () => bench.order({ type: 'survey' })[0].channels[0].sending;
    bench.send('tone');
    bench.run(1_000);
    expect(sending()).toEqual({ pattern: 'tone', remainingMs: near(9_000, 80) });
    cause(bench);
    bench.run(withinMs);
    expect([sending(), bench.tap.render(240).size]).toEqual([undefined, 0]);
    expect(bench.site.setTested).toHaveBeenLastCalledWith(undefined);
  });
});

describe('readings', () => {
  it("tell each receiver's level, offset and noise apart", () => {
    const bench = new Bench();
    const random = new Random(1);
    const discriminator = new Discriminator({ sampleRate: RATE, bandwidthHz: 6_250 });
    let turns = 0;
    bench.hear = ({ iq, frames }) => {
      const offset = iq.map((value) => value / 10);
      turns = mix(offset, 200 / RATE, turns);
      return [
        { receiver: 'offset', kind: 'iq', iq: offset },
        { receiver: 'weak', kind: 'iq', iq: noisy(iq, 0.6, random) },
        { receiver: 'deaf', kind: 'iq', iq: noisy(new Float32Array(480), 0.1, random) },
        { receiver: 'card', kind: 'audio', audio: discriminator.push(iq).map((hz) => hz / 9_000 + 0.1) },
        { receiver: 'board', kind: 'frames', frames },
      ];
    };
    bench.send('tone');
    const [sent, offset, weak, deaf, card, board] = bench.measure(2_000);
    const clean = { frames: near(23, 1), failedBlocks: 0, pattern: { bits: near(22 * 288, 288), errors: 0 } };
    expect(sent).toMatchObject({
      direction: 'outbound',
      errors: clean,
      eye: { fskError: near(0, 0.015), symbolDeviationHz: near(1_050, 10) },
    });
    // The emission is 4K00 (TS 1-A §9.2).
    expect(sent.spectrum.occupiedHz).toEqual(near(3_500, 500));
    expect(offset).toMatchObject({
      errors: clean,
      eye: { offsetHz: near(200, 5) },
      spectrum: { powerDb: near(-20, 0.2) },
    });
    expect(weak.eye.fskError).toBeGreaterThan(0.1);
    expect(weak.errors.pattern.errors).toBeGreaterThan(0);
    expect([deaf.eye, deaf.errors.frames]).toEqual([undefined, 0]);
    expect(card).toMatchObject({ errors: clean, spectrum: undefined, eye: { fskError: near(0, 0.02) } });
    expect(board).toMatchObject({ errors: clean, spectrum: undefined, eye: undefined });

    // At the sampling instant the eye is lit only at the four levels.
    const { density, columns, topLevel } = sent.eye;
    const rows = density.length / columns;
    const lit = [...Array(rows).keys()]
      .filter((row) => density[row * columns] > 0)
      .map((row) => topLevel * (1 - (2 * row + 1) / rows));
    expect(new Set(lit.map((level) => Math.round(2 * level) / 2))).toEqual(new Set([3, 1, -1, -3]));
  });

  it('count exactly the bits that were spoilt, and none of other speech', () => {
    const bench = new Bench();
    const random = new Random(2);
    let count = 0;
    const spoil = (octets: Uint8Array) => {
      count++;
      if (count === 5) return octets.map((octet, at) => (at >= 12 ? random.int(256) : octet));
      return octets.map((octet, at) => octet ^ (count > 1 ? ({ 6: 0x10, 14: 0x81, 40: 0x02 }[at] ?? 0) : 0));
    };
    bench.hear = ({ frames }) => [
      {
        receiver: 'a',
        kind: 'frames',
        frames: frames.map(({ octets }) => ({ octets: spoil(octets), startMs: 0 })),
      },
    ];
    bench.send('tone');
    // The first of 12 frames is signalling, and the fifth is other speech.
    expect(bench.measure()[1].errors).toEqual({
      frames: 12,
      failedBlocks: 0,
      coded: { bits: 12 * 60 + 2 * 144, errors: 10 },
      pattern: { bits: 10 * 288, errors: 30 },
    });
  });

  it('catch a lone inbound burst in noise', () => {
    const bench = new Bench();
    const random = new Random(3);
    const radio = new Modulator({ bitRate: 4800, sampleRate: RATE });
    radio.send(encodeFrame(inboundFrame('long', 1, fromHex('0100230103E900C8'))), 213.3);
    bench.hear = () => [{ receiver: 'a', kind: 'iq', iq: noisy(radio.renderIq(240), 0.05, random) }];
    expect(bench.measure(500)[1]).toMatchObject({
      errors: { frames: 1 },
      eye: { symbolDeviationHz: near(1_050, 30), fskError: near(0, 0.04) },
    });
  });

  it.each([0, 9, 18, 27])(
    'read an idle control channel, with few outer symbols, from symbol %d',
    (symbol) => {
      const bench = new Bench();
      const radio = new Modulator({ bitRate: 4800, sampleRate: RATE });
      const idle = fromHex(IDLE_FRAME);
      for (let at = 0; at < 14; at++) radio.send(idle, 10 + (symbol * 1000) / 2400 + 80 * at);
      bench.hear = () => [{ receiver: 'a', kind: 'iq', iq: radio.renderIq(240) }];
      expect(bench.measure()[1].eye).toMatchObject({
        symbolDeviationHz: near(1_050, 10),
        offsetHz: near(0, 10),
        fskError: near(0, 0.015),
      });
    },
  );

  it('follow a channel to 9600 bps', () => {
    const bench = new Bench(3);
    bench.send('full-rate-tone');
    expect(bench.measure()[0]).toMatchObject({
      waveform: 'nxdn9600',
      eye: { symbolDeviationHz: near(2_400, 25) },
      errors: { pattern: { errors: 0 } },
    });
  });

  it('take in P25', () => {
    const bench = new Bench(4);
    const radio = new p25.Modulator({ sampleRate: RATE });
    const voice = Array.from({ length: 9 }, (_, at) => EFR_TONE[at % 2]);
    for (let at = 0; at < 5; at++)
      radio.send(
        p25.encodeFrame({ nac: 0x293, unit: 'LDU1', block: new Uint8Array(9), voice }),
        10 + 180 * at,
      );
    bench.hear = () => [{ receiver: 'a', kind: 'iq', iq: radio.renderIq(240) }];
    expect(bench.measure()[1]).toMatchObject({
      waveform: 'p25',
      eye: { symbolDeviationHz: near(1_800, 25), fskError: near(0, 0.025) },
      errors: { frames: 5, failedBlocks: 0, pattern: { bits: 5 * 9 * 144, errors: 0 } },
    });
  });
});

describe('a recording', () => {
  const discriminator = new Discriminator({ sampleRate: RATE, bandwidthHz: 6_250 });
  it.each<[string, number, Bench['hear']]>([
    ['very weak IQ', 2, ({ iq }) => [{ receiver: 'a', kind: 'iq', iq: iq.map((value) => value * 1e-6) }]],
    [
      'loud audio',
      1,
      ({ iq }) => [
        {
          receiver: 'a',
          kind: 'audio',
          audio: Float32Array.from({ ...discriminator.push(iq), length: 240 }, (hz) => hz ?? 0),
        },
      ],
    ],
    ['frames', 2, ({ frames }) => [{ receiver: 'a', kind: 'frames', frames }]],
  ])('of %s has its full length, and decodes', (_, tracks, hear) => {
    const bench = new Bench();
    bench.hear = hear;
    bench.run(10);
    const answers = bench.order({ type: 'record', direction: 'inbound', seconds: 2 });
    bench.send('tone', 1);
    bench.run(2_500);
    const parts = answers.filter((answer) => answer.type === 'samples');
    const samples = Float32Array.from(
      parts.flatMap(({ pcm }) => [...new Int16Array(pcm.buffer)]),
      (value) => value / 32_768,
    );
    expect([parts[0].tracks, samples.length, answers.at(-1).type]).toEqual([
      tracks,
      2 * RATE * tracks,
      'done',
    ]);
    const frames = new Demodulator({
      bitRate: 4800,
      sampleRate: RATE,
      input: tracks === 2 ? 'iq' : 'discriminator',
    }).push(samples);
    expect(frames.filter(({ blocks }) => blocks.every(({ ok }) => ok))).toHaveLength(12);
  });

  it('names the receivers that there are', () => {
    const bench = new Bench();
    const why = (receiver?: string) =>
      bench.order({ type: 'record', direction: 'inbound', seconds: 1, receiver })[0].message;
    expect(why()).toBe('Channel 1 has no receiver that works');
    bench.hear = ({ iq }) => [{ receiver: 'hill', kind: 'iq', iq }];
    bench.run(10);
    expect(why('dale')).toBe('Channel 1 has no working receiver "dale"; it has hill');
  });
});

it('bounds the jobs, and copies nothing once they are cancelled', () => {
  const bench = new Bench();
  const start = (job: object) => bench.order(job)[0].type;
  expect([1, 2, 3, 4, 5].map(() => start({ type: 'measure' }))).toEqual([
    ...Array(4).fill('started'),
    'refused',
  ]);
  expect([1, 2, 3].map(() => start({ type: 'record', direction: 'outbound', seconds: 9 }))).toEqual([
    'started',
    'started',
    'refused',
  ]);
  bench.run(100);
  for (const id of bench.answers.keys()) bench.tap.order({ id });
  bench.run(500);
  expect(bench.captures).toBe(6);
  expect(bench.tap.render(240)).toBe(bench.own);
});
