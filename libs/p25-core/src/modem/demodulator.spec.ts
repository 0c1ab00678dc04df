import { addNoise, DIBIT_LEVELS, Discriminator, mix, ModeScanner, noiseSigma, Random } from '@talkpath/dsp';
import { bitsOf, c4fm, cqpsk, lowPassed, SAMPLE_RATE, traffic, withEcho } from '../../test/signals';
import { encodeFrame } from '../frames/encode';
import { Demodulator, P25_MODE } from './demodulator';

const random = new Random(1);
const frames = traffic(3, random);
const bits = bitsOf(frames);
const signal = c4fm(bits);

function noisy(iq: Float32Array, ebN0Db: number, offsetHz = 0) {
  const heard = iq.slice();
  mix(heard, offsetHz / SAMPLE_RATE);
  addNoise(heard, noiseSigma(ebN0Db, 9600, SAMPLE_RATE), random);
  return heard;
}
const audioOf = (iq: Float32Array) =>
  new Discriminator({ sampleRate: SAMPLE_RATE, bandwidthHz: 12_500 }).push(iq);
const audio = audioOf(noisy(signal, 24));

function scan(samples: Float32Array, input: 'iq' | 'discriminator', sampleRate = SAMPLE_RATE) {
  const scanner = new ModeScanner({ sampleRate, input }, [P25_MODE]);
  return [...scanner.push(samples), ...scanner.flush()];
}
const withoutVoice = (frame) => ({ ...frame, voice: undefined, lowSpeedData: undefined });

it('sends the deviation of the standard', () => {
  const steady = (octet: number) => audioOf(c4fm(new Uint8Array(30).fill(octet)))[1000];
  expect([0x55, 0x00, 0xaa, 0xff].map((octet) => Math.round(steady(octet) / 10) * 10)).toEqual([
    1800, 600, -600, -1800,
  ]);
});

it('turns the carrier by 45° or 135° in each symbol, so that integrating over it gives a clean eye', () => {
  // The phase runs half a sample ahead, so the samples must be close.
  const iq = c4fm(bits.subarray(0, 125), 480_000);
  const angleAt = (symbol: number) => Math.atan2(iq[200 * (48 + symbol) + 1], iq[200 * (48 + symbol)]);
  const errors = Array.from({ length: 500 }, (_, k) => {
    const level = DIBIT_LEVELS[(bits[k >> 2] >> (6 - 2 * (k & 3))) & 3];
    return Math.abs(Math.sin((angleAt(k + 1) - angleAt(k) - (level * Math.PI) / 4) / 2));
  });
  expect((360 / Math.PI) * Math.max(...errors)).toBeLessThan(3);
});

it.each([
  ['IQ', () => scan(signal, 'iq')],
  [
    'IQ with its spectrum inverted',
    () =>
      scan(
        signal.map((value, at) => (at % 2 ? -value : value)),
        'iq',
      ),
  ],
  ['IQ 9 kHz off centre', () => scan(noisy(signal, 24, 9000), 'iq')],
  ['IQ at 250 kHz', () => scan(c4fm(bits, 250_000), 'iq', 250_000)],
  [
    'inverted audio on a DC level',
    () =>
      scan(
        audio.map((hz) => 0.3 - hz / 1e4),
        'discriminator',
      ),
  ],
  ['audio on a clock that is 0.1% off', () => scan(audio, 'discriminator', 1.001 * SAMPLE_RATE)],
  ['de-emphasised audio', () => scan(lowPassed(audio, 750), 'discriminator')],
  [
    'audio that has lost its bass',
    () =>
      scan(
        lowPassed(audio, 3000).map((bass, at) => audio[at] - bass),
        'discriminator',
      ),
  ],
  ['CQPSK', () => scan(noisy(cqpsk(bits, 0.2), 24, 300), 'iq')],
  ['CQPSK through a discriminator', () => scan(audioOf(cqpsk(bits, 1)), 'discriminator')],
  ['simulcast from two sites 83 µs apart', () => scan(noisy(withEcho(cqpsk(bits, 1), 4, 0.7), 24), 'iq')],
])('reads every bit of %s', (_, read) => expect(read().map(({ frame }) => frame)).toEqual(frames));

it('reads every block at an Eb/N0 of 7 dB', () => {
  const weak = noisy(signal, 7);
  for (const heard of [scan(weak, 'iq'), scan(audioOf(weak), 'discriminator')])
    expect(heard.map(({ frame }) => withoutVoice(frame))).toEqual(frames.map(withoutVoice));
});

it('gives the time and the offset, however the input is cut up', () => {
  const iq = noisy(signal, 24, -800);
  const demodulator = new Demodulator({ sampleRate: SAMPLE_RATE, input: 'iq', polarity: 'normal' });
  const heard = [];
  for (let at = 0; at < iq.length;)
    heard.push(...demodulator.push(iq.subarray(at, (at += 2 * random.int(900)))));
  heard.push(...demodulator.flush());
  expect(heard.map(({ frame }) => frame)).toEqual(frames);
  expect(heard[1].startMs).toBeCloseTo(92.5, 1);
  expect(heard[1].offsetHz).toBeCloseTo(-800, -2);
});

it('goes on past packet data, an undefined data unit and a frame that is cut short', () => {
  const [header, ldu, , terminator] = frames;
  const packet = { nac: header.nac, unit: 'PDU', block: new Uint8Array(10).fill(7) };
  const data = Uint8Array.from({ length: 180 }, () => random.int(256));
  const undefinedUnit = encodeFrame(ldu).fill(0x5a, 6, 15);
  const air = [
    encodeFrame(packet),
    data,
    undefinedUnit,
    encodeFrame(ldu).subarray(0, 45),
    bitsOf([header, terminator]),
  ];
  const heard = scan(c4fm(Uint8Array.from(air.flatMap((part) => [...part]))), 'iq').map(({ frame }) => frame);
  expect(heard).toMatchObject([packet, { unit: 'LDU1', block: undefined }, header, terminator]);
});

it('finds nothing in noise, silence or a tone', () => {
  const noise = noisy(new Float32Array(2 * 10 * SAMPLE_RATE), 0);
  const bursts = new Float32Array(2 * SAMPLE_RATE).map((_, at) => (at % 9000 < 3000 ? Math.sin(at / 6) : 0));
  expect([
    ...scan(noise, 'iq'),
    ...scan(audioOf(noise), 'discriminator'),
    ...scan(bursts, 'discriminator'),
  ]).toEqual([]);
});

it('survives samples that are not numbers, or are huge, and reads on', () => {
  for (const poison of [NaN, Infinity, 1e30, 0]) {
    for (const [clean, input] of [
      [signal, 'iq'],
      [audio, 'discriminator'],
    ] as const) {
      const samples = clean.slice();
      for (let n = 0; n < 8; n++) {
        const at = random.int(samples.length / 2);
        samples.fill(poison, at, at + 1 + random.int(600));
      }
      const heard = new Demodulator({ sampleRate: SAMPLE_RATE, input }).push(samples);
      expect(heard.map(({ frame }) => frame)).toContainEqual(frames[13]);
    }
  }
});
