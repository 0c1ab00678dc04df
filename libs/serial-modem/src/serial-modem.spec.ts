import { Random } from '@talkpath/dsp';
import { Demodulator, encodeFrame, inboundFrame, Modulator, toHex } from '@talkpath/nxdn-core';
import { Gateway, NON_STANDARD_AUTHENTICATION, SiteModem } from '@talkpath/nxdn-site';
import { Rack, radioFileSchema } from '@talkpath/radio';
import { receptionsOf, samplesOf } from '@talkpath/radio-port';
import { SampleAir, scenarioSchema, Users } from '@talkpath/simulator';
import { networkSchema } from '@talkpath/system-plan';
import { until } from '../../../test/support/until';
import { KINDS } from '../test/firmware';
import {
  aired,
  channels,
  driverOf,
  fileOf,
  firmware,
  folder,
  gapsMs,
  IDLE,
  numbered,
  open,
  plugIn,
  radio,
  renewRigForEachTest,
  run,
  seen,
  settled,
  speech,
  transmit,
} from '../test/rig';
import { SERIAL_MODEM_DRIVERS } from '.';
import { DVM } from './dvm';
import { MMDVM } from './mmdvm';
import { PacketReader } from './packet-reader';

const kinds = Object.keys(KINDS) as (keyof typeof KINDS)[];

describe('a modem on a pseudo-terminal', () => {
  renewRigForEachTest();

  const TUNING = '00' + '02022e1b' + 'c2b6e11a' + 'ff';
  it.each([
    [
      'mmdvm1',
      `e01104${TUNING}c2b6e11a`,
      'e01a02 02100300 40 000000 80 00000000 7b80cc 00000000 01 0000',
      'e0040305',
    ],
    [
      'mmdvm2',
      `e01104${TUNING}c2b6e11a`,
      'e02802 0210000300 7b8040 0000000000 cc 0000000000000000 01 0000000000 80 0000000000000000',
      'e0040305',
    ],
    [
      'dvm',
      `fe1406${TUNING} 80808080 00 8080`,
      'fe1902 02110000 40 0000000000000000 7b80cc 808080808080',
      'fe040303',
    ],
  ])('sets up %s, keeps it alive, and leaves it idle', async (kind, ...commands) => {
    plugIn(kind);
    await open(kind, {
      txInvert: true,
      rxLevel: 25,
      txLevel: 80,
      txDcOffset: -5,
      ...(kind !== 'dvm' && { txDelayMs: 30 }),
    });
    run(5_000);
    expect(firmware.commands).toEqual(commands.map((hex) => hex.replaceAll(' ', '')));
    expect([firmware.mode, firmware.keyed, seen]).toEqual([
      KINDS[kind].mode,
      false,
      { frames: [], mishaps: [], warnings: [] },
    ]);
    transmit(speech(10));
    expect(firmware.keyed).toBe(true);
    await radio.close();
    run(10);
    expect(firmware.keyed).toBe(false);
  });

  it.each([
    ['mmdvm1', 'MMDVM_HS (MMDVM protocol 1)'],
    ['mmdvm2', 'MMDVM 20260801 (MMDVM protocol 2)'],
    ['dvm', 'DVM DSP (DVMProject protocol 4)'],
  ])('names %s to a check, and changes nothing in it', async (kind, name) => {
    plugIn(kind);
    expect(await settled(driverOf(kind).probe(fileOf(kind).radios[0]))).toEqual([
      { level: 'ok', text: `Found ${name}` },
    ]);
    expect(firmware.commands).toEqual([]);
  });

  it.each([
    [
      () => (firmware.reply = () => undefined),
      /No MMDVM modem answers a request for its version; check the port/,
    ],
    [() => (firmware.kind.version = [3, 0]), /protocol 3, and only 1 and 2/],
    [() => (firmware.kind.version = [2, 0x0f]), /built without NXDN/],
    [() => (firmware.kind.statusOctets = 11), /too old for NXDN/],
    [
      () => (firmware.refuse = (type) => (type === 4 ? 4 : undefined)),
      /refused the frequencies: a length or a value/,
    ],
  ])('says why it cannot start, and frees the port (%#)', async (spoil, cause) => {
    plugIn('mmdvm2');
    spoil();
    await expect(open('mmdvm2')).rejects.toThrow(cause);
    await expect(open('mmdvm2')).rejects.toThrow(cause);
  });

  it('will not share a port, or open one that is absent', async () => {
    plugIn('dvm');
    await expect(open('dvm', { port: 'absent' })).rejects.toThrow(
      /Cannot open \S+absent: No such file or directory$/,
    );
    await open('dvm');
    await expect(open('dvm')).rejects.toThrow(/tty: it is in use/);
  });

  it.each(kinds)(
    'loses no frame while %s keys up, with replies that are split, damaged and late',
    async (kind) => {
      const random = new Random(1);
      plugIn(kind).reply = (packet) => {
        const fate = random.int(12);
        if (fate === 0) firmware.write(Buffer.of(0x55, packet[0], 9));
        if (fate === 1) firmware.write(Buffer.of(packet[0], 7, 0xf2, 65, 66, packet[0], 0));
        const cut = random.int(packet.length);
        firmware.write(packet.subarray(0, cut), fate === 2 ? 150 : 0);
        if (fate !== 3) firmware.write(packet.subarray(cut), fate === 2 ? 170 : 20);
      };
      await open(kind);
      run(500);
      transmit(speech(150));
      run(1_000);
      expect(aired()).toEqual(speech(150).map(toHex));
      expect([firmware.overruns, seen.cause]).toEqual([0, undefined]);
      expect(new Set(seen.mishaps)).toEqual(new Set(['corrupt', 'late']));
    },
  );

  it('never sends more than there is room for, though the key-up outlasts the buffer', async () => {
    plugIn('dvm').kind.keyUpMs = 1_500;
    await open('dvm');
    transmit(speech(40));
    run(2_000);
    expect([aired(), firmware.overruns]).toEqual([speech(40).map(toHex), 0]);
    expect(new Set(gapsMs(firmware.aired.map(({ atMs }) => atMs)))).toEqual(new Set([80]));
  });

  it('wins back the key-up time from frames that only repeat, with no gap', async () => {
    plugIn('mmdvm2');
    await open('mmdvm2');
    transmit([...speech(20), ...Array(20).fill(IDLE)]);
    const givenAtMs = performance.now();
    transmit(speech(20));
    run(500);
    expect(aired().filter((hex) => hex !== toHex(IDLE))).toEqual([...speech(20), ...speech(20)].map(toHex));
    expect(firmware.aired.at(-20).atMs - givenAtMs).toBeLessThan(250);
    expect(new Set(gapsMs(firmware.aired.map(({ atMs }) => atMs)))).toEqual(new Set([80]));
  });

  it.each([79.5, 80.5])(
    'keeps a control channel going when a frame takes the modem %d ms',
    async (frameMs) => {
      const cac = { ran: 1, head: false, dual: false, octets: Uint8Array.of(0x10) };
      const idle = encodeFrame({
        kind: 'control-outbound',
        dataFlag: 'idle',
        cac,
        collision: { idle: true, permit: false },
      });
      plugIn('mmdvm1').frameMs = frameMs;
      await open('mmdvm1');
      transmit(Array(600).fill(idle));
      const givenAtMs = performance.now();
      transmit([numbered(1)]);
      run(500);
      expect(aired().at(-1)).toBe(toHex(numbered(1)));
      expect(firmware.aired.at(-1).atMs - givenAtMs).toBeLessThan(300);
      // The clocks part by nearly four frames.
      expect(
        gapsMs(firmware.aired.map(({ atMs }) => atMs)).filter((ms) => ms > 81).length,
      ).toBeLessThanOrEqual(4);
    },
  );

  it('dates frames by their rhythm, and trusts one with no sync word only if its CRC holds', async () => {
    plugIn('mmdvm2');
    await open('mmdvm2');
    const firstEndMs = performance.now();
    for (const [at, octets] of speech(10).entries()) {
      firmware.reply = (packet) => firmware.write(packet, at === 3 && packet[2] === 0x40 ? 200 : 0);
      firmware.hear(octets, at !== 7);
      run(80);
    }
    firmware.hear(new Uint8Array(48).fill(0xe0), false);
    firmware.send(0x41);
    run(130);
    const burstEndMs = performance.now();
    const burst = Buffer.concat([encodeFrame(inboundFrame('short', 1, Uint8Array.of(1)))], 48);
    firmware.send(0x40, 1, ...burst, 0x12, 0x34);
    run(20);
    expect(seen.frames.map(({ octets }) => toHex(octets))).toEqual([...speech(10), burst].map(toHex));
    const truthsMs = [...speech(10).map((_, at) => firstEndMs + 80 * (at - 1)), burstEndMs - 80];
    seen.frames.forEach(({ startMs }, at) => expect(Math.abs(startMs - truthsMs[at])).toBeLessThan(8));
  });

  it('reports what the modem complains of, and frames that it cannot send', async () => {
    plugIn('dvm');
    await open('dvm');
    firmware.flags = 0x02;
    firmware.refuse = (type) => (type === 0x41 ? 65 : undefined);
    transmit(speech(2), 40);
    run(200);
    expect([...new Set(seen.warnings)].sort()).toEqual([
      'The modem refused a frame: NXDN is not enabled',
      'The modem sends only NXDN at 4800 bps, so some frames were left out',
      expect.stringContaining('receive input is overloaded'),
    ]);
  });

  it.each([
    [() => (firmware.reply = () => undefined), /stopped answering/],
    [() => (firmware.mode = 0), /left NXDN mode/],
    [() => (firmware.flags = 0x01), /stays keyed/],
    [() => ((firmware.kind.keyUpMs = 60_000), transmit(speech(20))), /does not send/],
  ])('gives up a modem that has failed (%#)', async (spoil, cause) => {
    plugIn('dvm');
    await open('dvm');
    spoil();
    run(11_000);
    expect(seen.cause).toMatch(cause);
  });

  it("carries all of a call's speech between simulated radios, as a gateway's traffic channel", async () => {
    plugIn('mmdvm2');
    await open('mmdvm2');
    const scenario = scenarioSchema.parse({
      name: 'A call',
      seconds: 10,
      plan: {
        system: { code: 100 },
        sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
        units: [{ id: '1001-1002' }],
        groups: [{ id: 200 }],
      },
      radios: [{ id: '1001-1002', site: 1, group: 200 }],
      script: [{ at: 5, radio: 1001, talk: 2 }],
    });
    const { network, units, groups } = scenario.plan;
    const events = [];
    const users = new Users(scenario, { network, seed: 1, observer: (event) => events.push(event) });
    const air = new SampleAir(users.field, { sampleRate: 24_000 }, new Random(1));
    const stored = {
      network,
      home: { revision: 1, units, groups, removedUnits: [], removedGroups: [] },
      visitors: [],
    };
    const gateway = new Gateway({
      site: 1,
      stored,
      originMs: 0,
      callIdPrefix: 's',
      authenticator: NON_STANDARD_AUTHENTICATION,
    });
    const modem = new SiteModem(gateway, 24_000);
    const signal = { bitRate: 4800, sampleRate: 24_000 } as const;
    const [transmitter, receiver] = [new Modulator(signal), new Demodulator({ ...signal, input: 'iq' })];
    const originMs = performance.now();

    run(10_000, () => {
      users.advance(air.nowMs);
      const emissions = modem.render(240);
      radio.transmit(emissions);
      for (const { octets, atMs } of firmware.aired.splice(0)) transmitter.send(octets, atMs - originMs);
      const heard = air
        .step(new Map([[1, samplesOf(emissions).set(2, transmitter.renderIq(240))]]), 240)
        .get(1);
      for (const { frame } of receiver.push(heard?.get(2) ?? new Float32Array(480)))
        firmware.hear(encodeFrame(frame));
      const frames = seen.frames
        .splice(0)
        .map(({ octets, startMs }) => ({ octets, startMs: startMs - originMs }));
      modem.receive(
        receptionsOf(heard ?? new Map()).set(2, [{ receiver: 'modem', kind: 'frames', frames }]),
        240,
      );
    });
    const voice = (type: string, unit: number) =>
      events.filter((event) => event.type === type && event.unit === unit).map(({ octets }) => toHex(octets));
    expect(voice('voice-sent', 1001)).toHaveLength(50);
    expect(voice('voice-heard', 1002)).toEqual(voice('voice-sent', 1001));
    expect(seen.mishaps).toEqual([]);
  });

  it('is taken out of service when it is unplugged, and comes back by itself', async () => {
    jest.useRealTimers();
    plugIn('mmdvm1');
    let plugged = true;
    const stepping = setInterval(() => plugged && firmware.step(performance.now()), 5);
    let status;
    const user = {
      plan: () => undefined,
      continuous: () => [],
      exchange: () => new Map(),
      warn: () => undefined,
    };
    const rack = new Rack(fileOf('mmdvm1'), SERIAL_MODEM_DRIVERS, {
      ...user,
      changed: ({ radios }) => ([status] = radios),
    });
    try {
      await until(() => status?.state === 'working');
      plugged = false;
      firmware.unplug();
      await until(() => status.state === 'failed');
      expect([status.cause, rack.transmits(2)]).toEqual([
        expect.stringMatching(/unplugged|Cannot open/),
        false,
      ]);
      plugIn('mmdvm1');
      plugged = true;
      await until(() => status.state === 'working');
      expect([firmware.mode, rack.transmits(2)]).toEqual([5, true]);
    } finally {
      await rack.close();
      clearInterval(stepping);
    }
  });
});

it.each([MMDVM, DVM])(
  'finds the $name packets that follow any noise, or a packet that is cut short',
  (family) => {
    const random = new Random(2);
    const reader = new PacketReader(family);
    const good = Buffer.of(family.start, 52, family.nxdnData, 1, ...IDLE);
    const read = (octets: Buffer, nowMs: number) => reader.push(octets, nowMs).packets;
    expect(read(Buffer.concat([good.subarray(0, 30), good]), 0)).toEqual([good]);
    const dump = family === DVM ? Buffer.of(0xfd, 1, 4, 0xfa) : Buffer.of(0xe0, 0, 5, 0xfa);
    expect(reader.push(Buffer.concat([Buffer.concat([dump, good], 260), good]), 0)).toEqual({
      packets: [good],
      damaged: false,
    });
    for (let nowMs = 0; nowMs < 15_000; nowMs += 100) {
      const likely = [family.start, 0xfd, 0, 1, 3, 52, 0xfa, family.nxdnData];
      read(
        Buffer.from(Array.from({ length: random.int(300) }, () => likely[random.int(16)] ?? random.int(256))),
        nowMs,
      );
      read(Buffer.alloc(0), nowMs + 60);
      expect(read(good, nowMs + 70)).toEqual([good]);
    }
  },
);

it.each([
  [{}, {}, []],
  [{ controlChannel: 2, trafficChannels: [1] }, {}, [/is a control channel/]],
  [{ alternateControl: [2] }, {}, [/may become the control channel/]],
  [{}, { bitRate: 9600 }, [/runs at 9600 bps/]],
  [{ channels: [{ channel: 2, fullRate: true }] }, {}, [/full-rate/]],
  [{ trafficChannels: [3], p25: [{ channel: 2 }] }, {}, [/P25/]],
  [{ stationId: { callSign: 'A', morse: [2] } }, {}, [/Morse/]],
])('warns of a plan with %j %j', (site, changed, warnings) => {
  const { system, sites } = networkSchema.parse({
    system: { code: 1, ...changed },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
  });
  const duty = { system, plan: { ...sites[0], ...site }, voted: [], simulcast: [] };
  expect(driverOf('dvm').warnings(fileOf('dvm').radios[0], duty)).toEqual(
    warnings.map((text) => expect.stringMatching(text)),
  );
});

it('refuses a modem with two channels, and two modems in simulcast', () => {
  expect(() => fileOf('mmdvm', { channels: [2, 3] })).toThrow(/one channel, not 2/);
  const radios = ['a', 'b'].map((name) => ({
    name,
    driver: 'dvm',
    port: name,
    channels: [2],
    transmit: true,
    clock: 'gps',
  }));
  expect(() => radioFileSchema(SERIAL_MODEM_DRIVERS, folder).parse({ channels, radios })).toThrow(
    /cannot keep time/,
  );
});
