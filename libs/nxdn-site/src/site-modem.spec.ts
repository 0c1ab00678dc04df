import { addNoise, Discriminator, Random } from '@talkpath/dsp';
import { decodeFrame, encodeFrame, inboundFrame, Modulator } from '@talkpath/nxdn-core';
import { type Reception, receptionsOf } from '@talkpath/radio-port';
import { networkSchema } from '@talkpath/system-plan';
import { identityOf } from './identity';
import { SiteModem } from './site-modem';

const network = networkSchema.parse({
  system: { code: 1 },
  sites: [
    { code: 1, controlChannel: 1, trafficChannels: [2, 3], channels: [{ channel: 3, fullRate: true }] },
  ],
});
const burst = inboundFrame('short', 1, Uint8Array.of(1, 2, 3));
const openPort = () => ({
  identity: identityOf(network, 1),
  carrier: jest.fn(),
  receive: jest.fn(),
  tick: jest.fn(),
  transmit: () => new Map([[2, burst]]),
  transmitFast: () => new Map(),
});

it('does not take noise for a carrier when a receiver starts late or gives nonsense', () => {
  const port = openPort();
  const modem = new SiteModem(port, 48_000);
  const random = new Random(1);
  const hear = (power: number) => {
    const iq = new Float32Array(960);
    addNoise(iq, power, random);
    modem.receive(receptionsOf(new Map([[1, iq]])), 480);
  };
  modem.receive(new Map(), 480);
  for (const power of [0, 0, NaN]) hear(power);
  for (let block = 0; block < 20; block++) hear(block === 10 ? NaN : 0.01);
  expect(port.carrier).not.toHaveBeenCalled();
  hear(1);
  expect(port.carrier).toHaveBeenCalledTimes(1);
});

it('hears IQ, audio and ready frames on its own channels, and counts for each receiver', () => {
  const port = openPort();
  const modem = new SiteModem(port, 24_000, 24_000);
  const modulator = new Modulator({ bitRate: 4800, sampleRate: 24_000 });
  modulator.send(encodeFrame(burst), 20);
  const signal = modulator.renderIq(2880);
  const audio = new Discriminator({ sampleRate: 24_000, bandwidthHz: 6250 }).push(signal);
  for (let n = 0; n < 11; n++) {
    const iq: Reception = { receiver: 'sdr', kind: 'iq', iq: signal.subarray(480 * n, 480 * (n + 1)) };
    const deaf: Reception = { receiver: 'deaf', kind: 'iq', iq: new Float32Array(480) };
    const frames = n === 9 ? [{ octets: encodeFrame(burst), startMs: 1020 }] : [];
    modem.receive(
      new Map<number, Reception[]>([
        [1, [deaf, iq]],
        [2, [{ receiver: 'card', kind: 'audio', audio: audio.subarray(240 * n, 240 * (n + 1)) }]],
        [3, [{ receiver: 'board', kind: 'frames', frames }]],
        [4, [iq]],
      ]),
      240,
    );
  }
  expect(port.receive.mock.calls).toEqual(
    [1, 2, 3].map((channel) => [channel, burst, expect.closeTo(1020, 1), expect.any(Number)]),
  );
  const heard = { frames: 1, decoded: 1, chosen: 1, bits: 252, errors: 0 };
  expect(modem.receiverQuality).toEqual([
    { channel: 1, receiver: 'sdr', ...heard },
    { channel: 1, receiver: 'deaf', ...heard, decoded: 0, chosen: 0, bits: 0 },
    { channel: 2, receiver: 'card', ...heard },
    { channel: 3, receiver: 'board', ...heard },
  ]);
  expect(modem.quality).toEqual({ bits: 3 * 252, errors: 0 });
});

it('lists each frame once, in the block in which its signal begins', () => {
  const modem = new SiteModem(openPort(), 24_000, 0, 240);
  const listed = Array.from({ length: 20 }, (_, n) => {
    const emissions = modem.render(240);
    expect([...emissions.keys()].filter((channel) => channel !== 2)).toEqual([]);
    return (
      emissions
        .get(2)
        ?.frames.map(({ octets, startMs }) => [10 * (n + 1), startMs, decodeFrame(octets).frame]) ?? []
    );
  });
  expect(listed.flat()).toEqual([
    [70, 80, burst],
    [150, 160, burst],
  ]);
});
