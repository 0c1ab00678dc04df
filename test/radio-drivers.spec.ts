/** The SoapySDR driver through the real library, on a loopback module. Nothing is radiated. */
import {
  checkSite,
  measureLatency,
  Rack,
  radioFileSchema,
  type RackStatus,
  soapyDriver,
} from '@talkpath/radio';
import { BLOCK_SAMPLES } from '@talkpath/radio-port';
import { execFileSync, fork } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, talkpath } from './support/cli';
import { describeNeeding, findProgram, ROOT } from './support/needs';
import { until } from './support/until';

const SCRIPT = join(ROOT, 'dist/soapy-process.js');
const driver = soapyDriver(SCRIPT);
const channels = [1, 2].map((channel) => ({
  channel,
  outboundHz: 451e6 + channel * 12_500,
  inboundHz: 456e6 + channel * 12_500,
}));
const present = existsSync('/usr/include/SoapySDR/Device.hpp') && findProgram('g++') !== undefined;

describeNeeding('g++ and libsoapysdr-dev', present, 'a SoapySDR device', () => {
  const folder = scratchFolder();
  let count = 0;
  let rack: Rack | undefined;

  beforeAll(() => {
    const source = join(ROOT, 'test/support/soapy-loopback.cpp');
    execFileSync('g++', ['-shared', '-fPIC', '-o', join(folder, 'libloopback.so'), source, '-lSoapySDR']);
    // The root hides the machine's own modules, so that no real device is looked for.
    Object.assign(process.env, { SOAPY_SDR_PLUGIN_PATH: folder, SOAPY_SDR_ROOT: folder });
  });
  afterEach(() => rack?.close());

  function loopback(settings = {}, args = '') {
    const dir = join(folder, `device-${count++}`);
    mkdirSync(dir);
    writeFileSync(join(dir, 'log'), '');
    return {
      radio: {
        ...{
          name: `sdr${count}`,
          driver: 'soapy',
          device: `driver=loopback,dir=${dir}${args}`,
          sampleRate: 96_000,
        },
        ...{ transmit: true, outbound: { gainDb: 20 }, ...settings },
      },
      log: () => readFileSync(join(dir, 'log'), 'utf8').trim().split('\n'),
      order: (fault: string) => writeFileSync(join(dir, fault), ''),
      plugIn: () => rmSync(join(dir, 'unplugged')),
    };
  }
  const fileOf = (...radios: object[]) =>
    radioFileSchema([driver], folder).parse({ leadMs: 50, channels, radios });

  /** Keys channel 1 with a carrier that is on in every other block, and notes what comes back. */
  function start(...radios: object[]) {
    const site = {
      status: undefined as RackStatus,
      causes: new Set<string>(),
      heard: {} as Record<string, Float32Array[]>,
    };
    const file = fileOf(...radios);
    let block = 0;
    rack = new Rack(file, [driver], {
      ...{ plan: () => undefined, continuous: () => [], warn: () => undefined },
      changed(status) {
        site.status = status;
        for (const { cause } of status.radios) site.causes.add(cause);
      },
      exchange(receptions) {
        // The lead is five blocks, so what is made in an odd block is heard in an even one.
        if (block % 2 === 0) {
          for (const { receiver, iq } of receptions.get(1) ?? [])
            (site.heard[receiver] ??= []).push(iq.slice());
        }
        const on = block++ % 2;
        const iq = Float32Array.from({ length: 2 * BLOCK_SAMPLES }, (_, at) => on * (1 - (at & 1)));
        return new Map([[1, { iq, frames: [] }]]);
      },
    });
    return site;
  }
  const levelAt = (iq: Float32Array, at: number) => Math.hypot(iq[2 * at], iq[2 * at + 1]) / 0.4;
  /** Waits to hear a whole block of carrier, and gives it. */
  async function echo(site: ReturnType<typeof start>, name: string) {
    site.heard[name] = [];
    const whole = () => site.heard[name].findLast((iq) => levelAt(iq, 20) > 0.9 && levelAt(iq, 220) > 0.9);
    await until(whole);
    return whole();
  }

  it('is checked against a channel plan by `talkpath site check`, which sets nothing', () => {
    const good = loopback({ name: 'good', inbound: { antenna: 'A', gainDb: 30 } });
    const bad = loopback(
      {
        name: 'bad',
        channels: [2],
        sampleRate: 48_000,
        inbound: { antenna: 'C', gainDb: 61, bandwidthHz: 20_000 },
      },
      ',lacks=duplex time',
    );
    const write = (...radios: object[]) => {
      writeFileSync(join(folder, 'radios.yaml'), JSON.stringify({ channels, radios }));
      return join(folder, 'radios.yaml');
    };
    const file = write({ ...good.radio, channels: [1] }, bad.radio);
    const { status, stdout, stderr } = talkpath(['site', 'check', file, '--json'], { env: process.env });
    expect(JSON.parse(stdout).findings.flatMap(({ level, text }) => (level === 'ok' ? [] : text))).toEqual([
      'bad: The inbound sampleRate, 48000, is out of range. The device takes 96000 to 2000000',
      'bad: The inbound bandwidthHz, 20000, is out of range. The device takes 50000 to 5000000',
      'bad: The inbound gainDb, 61, is out of range. The device takes 0 to 60',
      'bad: It has no inbound antenna named C. It has A, B',
      'bad: The outbound sampleRate, 48000, is out of range. The device takes 96000 to 2000000',
      'bad: It lacks full duplex, and a site must receive while it transmits',
      'bad: It lacks hardware time, by which frames are sent',
      'bad: inbound, channel 2: outside bandwidthHz',
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('8 errors')]);
    expect(good.log()).toEqual([expect.stringMatching(/^open/), 'close']);
  });

  it('is named when it is not there, or cannot reach the band', async () => {
    const gone = loopback({ transmit: false });
    gone.order('unplugged');
    const file = fileOf(
      gone.radio,
      ...[{}, { device: 'driver=nonesuch' }].map((own) => loopback({ transmit: false, ...own }).radio),
    );
    file.radios[1].channels = [{ channel: 1, outboundHz: 851e6, inboundHz: 806e6 }];
    expect(
      (await checkSite(file, [driver])).flatMap(({ level, text }) => (level === 'error' ? text : [])),
    ).toEqual([
      expect.stringContaining('it is not plugged in'),
      expect.stringContaining(
        '805.975 MHz, is out of range. The device takes 136 MHz to 174 MHz, 400 MHz to 470 MHz',
      ),
      expect.stringContaining('no module for that driver is installed'),
    ]);
  });

  it('has its latency measured, whatever it was set to', async () => {
    const file = fileOf(loopback({ latencyUs: 500, ppm: 20 }, ',delay=123').radio);
    const [radio] = file.radios;
    // A round in which this machine stalled is lost, and a run may lose too many.
    const measure = () => measureLatency(file, radio, driver);
    const { latencyUs } = await measure().catch(measure).catch(measure);
    expect(Math.abs(latencyUs - 123 / 0.096)).toBeLessThan(3);
    await expect(measureLatency(file, { ...radio, transmit: false }, driver)).rejects.toThrow(
      'transmit: true',
    );
  });

  it('keeps its timing through an overflow and an underflow, and comes back after any failure', async () => {
    const { radio, log, order, plugIn } = loopback(
      { latencyUs: 1_000, ppm: 10, inbound: { gainDb: 33 } },
      ',delay=96',
    );
    const site = start(radio);
    async function expectInStep() {
      const iq = await echo(site, radio.name);
      // The filters are half way up at the block's first sample, and would be far from it a sample either side.
      expect(levelAt(iq, 0)).toBeGreaterThan(0.65);
      expect(levelAt(iq, 0)).toBeLessThan(0.95);
      return iq;
    }
    const iq = await expectInStep();
    // 10 ppm moves the transmitter by 4510 Hz and the receiver by 4560, of which the loop shows the difference.
    const turn = Math.atan2(iq[101] * iq[200] - iq[100] * iq[201], iq[100] * iq[200] + iq[101] * iq[201]);
    expect((-turn / (2 * Math.PI * 50)) * 24_000).toBeCloseTo(50, 0);
    expect(log()).toEqual(expect.arrayContaining(['gain rx 33', 'gain tx 20', 'tune tx 451002500']));

    for (const kind of ['overflow', 'underflow']) {
      const before = rack.mishaps[radio.name][kind];
      order(kind);
      await until(() => rack.mishaps[radio.name][kind] > before);
      await expectInStep();
    }
    for (const [fault, cause] of [
      ['unplugged', /cannot be read: STREAM_ERROR|not plugged in/],
      ['crash', /process has ended \(SIGKILL\)/],
      ['hang', /has hung/],
    ] as const) {
      site.causes.clear();
      order(fault);
      await until(() => [...site.causes].some((each) => cause.test(each)));
      if (fault === 'unplugged') plugIn();
      await expectInStep();
    }
    await rack.close();
    expect(log().slice(-2)).toEqual(['unkey', 'close']);
    for (const line of log().filter((each) => each.startsWith('open')))
      expect(() => process.kill(Number(line.slice(5)), 0)).toThrow('ESRCH');
  });

  it('is never keyed unless the file says so, and shares a clock from a pulse per second', async () => {
    const shared = { clock: 'gps', clockSource: 'external', timeSource: 'external' };
    const devices = [
      loopback(shared),
      loopback({ ...shared, delayUs: 1e6 / 24_000 }),
      loopback({ transmit: false }),
    ];
    const site = start(...devices.map(({ radio }) => radio));
    const edgeOf = ({ radio }: (typeof devices)[0], from: number) => {
      const iq = site.heard[radio.name]?.at(-1);
      return Array.from({ length: 30 }, (_, at) => (iq ? levelAt(iq, from + at) : NaN));
    };
    // One rises a sample after the other, to a tenth of a sample.
    await until(() => {
      const [prompt, trimmed] = [edgeOf(devices[0], 0), edgeOf(devices[1], 1)];
      return (
        prompt[0] < 0.9 &&
        prompt[29] > 0.9 &&
        prompt.every((level, at) => Math.abs(level - trimmed[at]) < 0.05)
      );
    });
    await until(() => site.status.radios[2].state === 'working');
    expect(devices[2].log().filter((line) => /tx|key/.test(line))).toEqual([]);
  });

  it('is unkeyed when the gateway hangs, and freed when it dies', async () => {
    const { radio, log } = loopback();
    const child = fork(SCRIPT, { serialization: 'advanced', execArgv: [], env: process.env });
    child.send({ type: 'open', setup: fileOf(radio).radios[0] });
    const carrier = new Map([[1, new Float32Array(2 * BLOCK_SAMPLES).fill(0.5)]]);
    let hung = false;
    child.on(
      'message',
      ({ type, block }) =>
        type === 'block' && !hung && child.send({ type, block: block + 5, channels: carrier }),
    );
    const last = (line: string) => until(() => log().at(-1) === line);
    try {
      await last('key');
      hung = true;
      await last('unkey');
      hung = false;
      await last('key');
    } finally {
      hung = true;
      child.disconnect();
    }
    await last('close');
    expect(log().at(-2)).toBe('unkey');
  });
});
