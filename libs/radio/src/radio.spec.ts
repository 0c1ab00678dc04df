/** Radio files, and sample streams through real pipes and sockets. */
import { Random } from '@talkpath/dsp';
import { freePort } from '@talkpath/local-cluster';
import { Demodulator, encodeFrame, inboundFrame, Modulator } from '@talkpath/nxdn-core';
import { BLOCK_SAMPLES } from '@talkpath/radio-port';
import { systemPlanSchema } from '@talkpath/system-plan';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Publisher, Subscriber } from 'zeromq';
import { scratchFolder } from '../../../test/support/cli';
import { ROOT } from '../../../test/support/needs';
import { until } from '../../../test/support/until';
import { BlockCutter } from './block-cutter';
import { checkChannelPlan } from './checks/channel-plan';
import { radioFileSchema, readRadioFile } from './radio-file';
import { soapyDriver } from './soapy/soapy-driver';
import { decoderOf, encoderOf } from './streams/codec';
import { FarEnd } from './streams/far-end';
import { openLink } from './streams/link';
import type { StreamSetup } from './streams/options';
import { streamDriver } from './streams/stream-driver';

const folder = scratchFolder();
const DRIVERS = [soapyDriver(), streamDriver];
const channels = [1, 2].map((channel) => ({
  channel,
  outboundHz: 451e6 + channel * 12_500,
  inboundHz: 456e6 + channel * 12_500,
}));
const STREAM = { name: 'a', driver: 'stream', format: 'cs16', sampleRate: 96_000, inbound: { pipe: 'in' } };
const SDR = { name: 'a', driver: 'soapy', device: 'driver=x', sampleRate: 960_000 };
const SENDING = { ...SDR, transmit: true, outbound: { gainDb: 0 } };
const fileOf = (radio: object, more = {}) =>
  radioFileSchema(DRIVERS, folder).parse({ channels, radios: [radio], ...more });

describe('a radio file', () => {
  it('of the examples is sound, and radiates nothing until it is told to', () => {
    const examples = join(ROOT, 'examples/radios');
    const files = ['sdr', 'simulated', 'simulcast', 'sound-card'].map((name) => `${name}.yaml`);
    const radios = files.flatMap((name) => readRadioFile(join(examples, name), DRIVERS).radios);
    expect(radios.filter(({ transmit }) => transmit).map(({ name }) => name)).toEqual(['wideband']);
    expect(fileOf(SDR).radios[0].transmit).toBe(false);
  });

  it.each([
    [{ radios: [{ ...SDR, driver: 'sopay' }] }, 'one of soapy, stream'],
    [{ radios: [{ ...SDR, trasmit: true }] }, 'did you mean "transmit"'],
    [{ radios: [{ ...SDR, device: 'serial=1' }] }, 'driver=NAME'],
    [{ radios: [{ ...SDR, transmit: true }] }, 'needs outbound.gainDb'],
    [{ radios: [{ ...SDR, sampleRate: 700_000 }] }, 'cannot run at 700000 Hz'],
    [{ radios: [{ ...SDR, inboundCentreHz: 457e6 }] }, 'Channel 1 is -987500 Hz from the centre'],
    [{ radios: [{ ...SDR, channels: [3] }] }, "3 must be one of the file's channels"],
    [{ radios: [{ ...SDR, subsite: 'north' }] }, 'expected one of main'],
    [{ radios: [{ ...SDR, clock: 'gps' }] }, 'needs a clockSource and a timeSource'],
    [{ radios: [{ ...SDR, latencyUs: 30_000 }] }, 'at most 25000'],
    [{ radios: [SDR, SDR] }, 'a is listed twice'],
    [{ radios: [SENDING, { ...SENDING, name: 'b' }] }, 'both must name the same clock'],
    [{ radios: [SDR, { ...SDR, name: 'b' }], leadMs: 30 }, 'at least 40'],
    [{ radios: [{ ...STREAM, transmit: true }] }, 'needs an outbound end'],
    [{ radios: [{ ...STREAM, clock: 'gps' }] }, 'carries no time'],
    [{ radios: [{ ...STREAM, format: 's16', sampleRate: 22_050 }] }, 'a multiple of 100'],
    [{ radios: [{ ...STREAM, inbound: { udp: 'nowhere' } }] }, 'expected host:port'],
    [{ radios: [{ ...STREAM, inbound: { udp: '127.0.0.1:1', payloadOctets: 1_001 } }] }, 'whole samples'],
    [{ radios: [SDR], channels: [{ channel: 1, outboundHz: 451, inboundHz: 456e6 }] }, 'a frequency in Hz'],
  ])('is refused with the cause (%#)', (written, cause) => {
    writeFileSync(join(folder, 'radios.json'), JSON.stringify({ channels, ...written }));
    expect(() => readRadioFile(join(folder, 'radios.json'), DRIVERS)).toThrow(cause);
  });

  const each = <Item>(count: number, make: (number: number) => Item) =>
    Array.from({ length: count }, (_, at) => make(at + 1));
  const channelOf = (channel: number) => ({
    channel,
    outboundHz: 451e6 + channel * 6_250,
    inboundHz: 456e6 + channel * 6_250,
  });
  it.each<[string, number, (count: number) => object]>([
    ['channels', 256, (n) => ({ channels: each(n, channelOf), radios: [{ ...SDR, sampleRate: 2_048_000 }] })],
    ['radios', 64, (n) => ({ radios: each(n, (at) => ({ ...SDR, name: `r${at}` })) })],
    [
      'subsites',
      32,
      (n) => ({ subsites: each(n, (at) => ({ name: `s${at}` })), radios: [{ ...SDR, subsite: 's1' }] }),
    ],
    ['leadMs', 50, (leadMs) => ({ leadMs })],
    ['maxKeyedS', 86_400, (maxKeyedS) => ({ maxKeyedS })],
    ['delayUs', 2_000, (delayUs) => ({ radios: [{ ...SDR, delayUs }] })],
    ['sampleRate', 10_000_000, (sampleRate) => ({ radios: [{ ...SDR, sampleRate }] })],
  ])('may have %s up to %d, and no more', (key, most, more) => {
    expect(() => fileOf(SDR, more(most))).not.toThrow();
    expect(() => fileOf(SDR, more(most + 1))).toThrow(new RegExp(`"${key}"[^}]*<=${most}`));
  });

  it('is held against the plan', () => {
    const { system, sites } = systemPlanSchema.parse({
      system: {
        ...{ code: 1, bitRate: 9600 },
        channelPlan: {
          baseHz: 400e6,
          stepHz: 1_250,
          channels: [channels[0], { ...channels[1], channel: 3 }],
        },
      },
      sites: [{ code: 1, controlChannel: 1, trafficChannels: [3] }],
    }).network;
    const close = [
      { channel: 1, outboundHz: 451_000_000, inboundHz: 451_100_000 },
      { channel: 2, outboundHz: 451_006_250, inboundHz: 451_125_000 },
    ];
    const file = fileOf({ ...SENDING, outboundCentreHz: 451e6 }, { channels: close, leadMs: 50 });
    expect(
      checkChannelPlan(file, DRIVERS, { system, plan: sites[0] }).map(
        ({ level, text }) => `${level} ${text}`,
      ),
    ).toEqual(
      [
        'error The outboundHz of channels 1 and 2 differ by 6250 Hz, and need 12500',
        'warning The site transmits only 93750 Hz from',
        'error No radio is set to receive or transmit channel 3',
        "error The system's channelPlan sends radios to 451.0125 MHz out",
        'warning Site 1 has no channel 2',
        'error With a leadMs above 40',
        'warning a: outbound, channel 1, 2: on the leak at the centre',
      ].map((start) => expect.stringContaining(start)),
    );
  });
});

it('cuts blocks however the octets come, and keeps their numbers over a loss', () => {
  const blocks: string[] = [];
  const cutter = new BlockCutter(4, 9, (count, block) => blocks.push(`${count}:${block.join('')}`));
  cutter.push(Uint8Array.of(1, 2, 3, 4, 5));
  cutter.moveTo(7);
  cutter.push(Uint8Array.of(6, 7));
  cutter.moveTo(22);
  cutter.push(Uint8Array.of(1, 2));
  expect(blocks).toEqual(['0:1234', '1:5996', '2:7999', '5:9912']);
});

describe('a stream', () => {
  it.each([
    ['cf32', 96_000, [1, 2]],
    ['cs16', 250_000, [1, 2]],
    ['cs8', 48_000, [2]],
    ['cu8', 24_000, [2]],
    ['s16', 44_100, [1, 2]],
    ['f32', 16_000, [2]],
  ])('of %s at %d carries a burst on its own channel, 2.5 ms late', (format, sampleRate, numbers) => {
    const [setup] = fileOf({ ...STREAM, format, sampleRate, channels: numbers }).radios as StreamSetup[];
    const [encode, decode] = [encoderOf(setup, 'inbound'), decoderOf(setup, 'inbound')];
    const options = { bitRate: 4800, sampleRate: 24_000 } as const;
    const modulator = new Modulator(options);
    const input = format.startsWith('c') ? 'iq' : 'discriminator';
    const receivers = numbers.map(() => new Demodulator({ ...options, input, polarity: 'normal' }));
    const random = new Random(1);
    modulator.send(
      encodeFrame(
        inboundFrame(
          'long',
          1,
          Uint8Array.from({ length: 16 }, () => random.int(256)),
        ),
      ),
      30,
    );
    const heard = Array.from({ length: 20 }, () => {
      const signals = decode(encode(new Map([[2, modulator.renderIq(BLOCK_SAMPLES)]])));
      return numbers.flatMap((channel, at) => {
        const { iq, audio } = signals.get(channel) as { iq?: Float32Array; audio?: Float32Array };
        return receivers[at].push(iq ?? audio).map(({ blocks, startMs }) => [channel, blocks[0].ok, startMs]);
      });
    }).flat();
    expect(heard).toEqual([[2, true, expect.closeTo(32.5, 1)]]);
  });

  it('puts a higher channel at a positive frequency, I before Q, and shrugs off what is no number', () => {
    const [setup] = fileOf({ ...STREAM, format: 'cf32', inboundCentreHz: 456e6 }).radios as StreamSetup[];
    const decode = decoderOf(setup, 'inbound');
    const wide = Float32Array.from({ length: 1_920 }, (_, at) =>
      (at & 1 ? Math.sin : Math.cos)((2 * Math.PI * 25_000 * (at >> 1)) / 96_000),
    );
    wide.set([NaN, Infinity]);
    const levels = [...decode(new Uint8Array(wide.buffer)).values()].map(({ iq }) =>
      Math.hypot(iq[400], iq[401]),
    );
    expect(levels).toEqual([expect.closeTo(0, 3), expect.closeTo(1, 3)]);
  });

  function listener() {
    const got = { octets: [] as (number | string)[], failure: '' };
    return Object.assign(got, {
      data: (octets: Uint8Array) => got.octets.push(...octets),
      lost: (octets: number) => got.octets.push(`${octets} lost`),
      fail: (cause: string) => (got.failure = cause),
    });
  }

  it("speaks GNU Radio's UDP, with a count from 1 in front", async () => {
    const peer = createSocket('udp4');
    await once(peer.bind(0, '127.0.0.1'), 'listening');
    const port = await freePort();
    const end = (at: number) => ({ udp: `127.0.0.1:${at}`, header: 'sequence', payloadOctets: 16 }) as const;
    const got = listener();
    const link = await openLink({ from: end(port), to: end(peer.address().port), folder }, got);
    const sent: string[] = [];
    peer.on('message', (datagram) => sent.push(datagram.toString('hex')));
    link.write(Uint8Array.from({ length: 20 }, (_, at) => at));
    for (const count of [41, 44, 43, 44, 45])
      peer.send(Uint8Array.of(count, 0, 0, 0, 0, 0, 0, 0, count, 0), port, '127.0.0.1');
    await until(() => sent.length === 2 && got.octets.includes(45));
    await expect(openLink({ from: end(port), folder }, got)).rejects.toThrow('already in use');
    [link, peer].forEach((each) => each.close());
    expect(sent).toEqual(['01000000000000000001020304050607', '020000000000000008090a0b0c0d0e0f']);
    expect(got.octets).toEqual([41, 0, '4 lost', 44, 0, 45, 0]);
  });

  it("speaks GNU Radio's ZeroMQ: the sender binds, a key is passed over, and tags are refused", async () => {
    const [from, to] = ['from', 'to'].map((name) => ({
      zmq: `ipc://${join(folder, name)}`,
      pattern: 'pub-sub' as const,
    }));
    const [sink, source] = [new Publisher({ linger: 0 }), new Subscriber({ linger: 0 })];
    await sink.bind(from.zmq);
    source.subscribe();
    source.connect(to.zmq);
    const got = listener();
    const link = await openLink({ from, to, folder }, got);
    let message: Buffer[];
    void source.receive().then((parts) => (message = parts));
    await until(async () => {
      link.write(Uint8Array.of(1, 2));
      await sink.send(['key', Uint8Array.of(3, 4)]);
      return message && got.octets.length > 0;
    });
    expect([message.map((part) => [...part]), got.octets.slice(0, 2)]).toEqual([[[1, 2]], [3, 4]]);
    await until(async () => (await sink.send(Uint8Array.of(0xf0, 0x5f, 1, 0)), got.failure));
    [link, sink, source].forEach((each) => each.close());
    expect(got.failure).toContain('Set Pass Tags to No');
  });

  it('is not a plain file', async () => {
    writeFileSync(join(folder, 'plain'), '');
    await expect(openLink({ from: { pipe: 'plain' }, folder }, listener())).rejects.toThrow(
      'not a named pipe',
    );
  });

  it.each(['pipe', 'udp', 'zmq'])(
    'over %s comes back from its far end in the very block that it was for',
    async (kind) => {
      const endOf = async (name: string) =>
        ({
          pipe: { pipe: name },
          udp: { udp: `127.0.0.1:${await freePort()}`, header: 'sequence', payloadOctets: 968 },
          zmq: { zmq: `ipc://${join(folder, `${name}.zmq`)}`, pattern: 'push-pull' },
        })[kind];
      const file = fileOf({
        ...STREAM,
        inbound: await endOf('in'),
        outbound: await endOf('out'),
        transmit: true,
        waits: true,
      });
      const carrier = new Float32Array(2 * BLOCK_SAMPLES).map((_, at) => 1 - (at & 1));
      const edges: number[] = [];
      const radio = await streamDriver.open(file.radios[0] as StreamSetup, {
        ...{ mishap: jest.fn(), fail: jest.fn() },
        samples(block, signals) {
          const { iq } = signals.get(1);
          const at = iq.findIndex((_, at) => at % 2 === 0 && Math.hypot(iq[at], iq[at + 1]) > 0.15);
          if (at >= 0 && block % 10 !== 1) edges.push((block % 10) * BLOCK_SAMPLES + at / 2);
          radio.transmit(
            new Map((block + 4) % 10 === 0 ? [[1, { iq: carrier, frames: [] }]] : []),
            block + 4,
          );
        },
      });
      const far = new FarEnd(file, () => undefined);
      await far.open();
      for (const endMs = Date.now() + 30_000; edges.length < 4 && Date.now() < endMs; await sleep(1))
        if (!far.owed) far.deliver(far.play());
      far.close();
      await radio.close();
      expect(edges.slice(2)).toEqual([0, 0]);
    },
  );

  it('drops what a device would have played by now, so that its delay does not grow', async () => {
    const peer = createSocket({ type: 'udp4', recvBufferSize: 1 << 20 });
    await once(peer.bind(0, '127.0.0.1'), 'listening');
    let octets = 0;
    peer.on('message', ({ length }) => (octets += length));
    const outbound = { udp: `127.0.0.1:${peer.address().port}`, payloadOctets: 240 };
    const file = fileOf({
      ...STREAM,
      format: 's16',
      sampleRate: 48_000,
      channels: [1],
      outbound,
      transmit: true,
    });
    const host = { mishap: jest.fn(), samples: jest.fn() };
    const radio = await streamDriver.open(file.radios[0] as StreamSetup, host);
    let nowMs = 0;
    const clock = jest.spyOn(performance, 'now').mockImplementation(() => nowMs);
    const receive = (atMs: number) => ((nowMs = atMs), radio.data(new Uint8Array(960)));
    host.samples.mockImplementation((block) => radio.transmit(new Map(), block + 4));
    // Block 0 is let go by. Block 3 is 42.5 ms late, and what it answers with is due 27.5 ms after its own time.
    [0, 100, 110, 162.5, 162.5, 162.5].forEach(receive);
    clock.mockRestore();
    await until(() => octets >= 96 * (37.5 + 4 * 10 - 15));
    await radio.close();
    peer.close();
    expect(octets).toBe(96 * (37.5 + 4 * 10 - 15));
    expect(host.mishap.mock.calls).toEqual([['late']]);
  });
});
