/** Made-up radios on a virtual clock. */
import { BLOCK_SAMPLES, type Emissions, type Receptions } from '@talkpath/radio-port';
import { systemPlanSchema } from '@talkpath/system-plan';
import { z } from 'zod';
import { iqSignals, type RadioDriver, type RadioHost } from '../driver';
import { radioFileSchema } from '../radio-file';
import { Rack, type RackStatus } from './rack';
import { voteResources } from './resource-voting';

jest.mock('node:timers/promises', () => ({
  setTimeout: (ms, value, { signal }) =>
    new Promise((resolve) => {
      if (signal.aborted) resolve(value);
      setTimeout(resolve, ms);
      signal.addEventListener('abort', resolve);
    }),
}));

const planOf = (site: object) =>
  systemPlanSchema.parse({ system: { code: 1 }, sites: [{ code: 1, ...site }] }).network.sites[0];
const channelsTo = (count: number) =>
  Array.from({ length: count }, (_, at) => ({
    channel: at + 1,
    outboundHz: 451e6 + at * 12_500,
    inboundHz: 456e6 + at * 12_500,
  }));

/** A slow tone, whose phase tells the time. */
const TONE_HZ = 20;
function tone(startMs: number, sampleMs = 1 / 24) {
  const iq = new Float32Array(2 * BLOCK_SAMPLES);
  for (let at = 0; at < BLOCK_SAMPLES; at++) {
    const angle = (2 * Math.PI * TONE_HZ * (startMs + at * sampleMs)) / 1000;
    [iq[2 * at], iq[2 * at + 1]] = [Math.cos(angle), Math.sin(angle)];
  }
  return iq;
}
/** How much later one tone's time is than another's. */
const apartMs = ([i, q]: Float32Array, [x, y]: Float32Array) =>
  (1000 * Math.atan2(q * x - i * y, i * x + q * y)) / (2 * Math.PI * TONE_HZ);

/** Its block 0 starts at `zeroMs` of true time. All that it hears is the tone of true time. */
class FakeDevice {
  state: 'on' | 'silent' | 'unplugged' = 'on';
  host: RadioHost | undefined;
  opens = 0;
  sent: { block: number; startMs: number; spareMs: number; emissions: Emissions }[] = [];
  constructor(
    readonly ppm = 0,
    readonly zeroMs = 0,
  ) {}

  startOf = (block: number) => this.zeroMs + (10 * block) / (1 + this.ppm / 1e6);

  async open({ channels }, host: RadioHost, clocked: boolean) {
    this.opens++;
    if (this.state === 'unplugged') throw new Error('No such device');
    this.host = host;
    let block = Math.ceil(((performance.now() - this.zeroMs) * (1 + this.ppm / 1e6)) / 10);
    const timer = setInterval(() => {
      if (this.state === 'unplugged') return host.fail('Unplugged');
      for (; clocked && this.startOf(block + 1) <= performance.now(); block++) {
        const iq = tone(this.startOf(block), 1 / 24 / (1 + this.ppm / 1e6));
        if (this.state === 'on')
          host.samples(block, iqSignals(new Map(channels.map(({ channel }) => [channel, iq]))));
      }
    }, 1);
    return {
      transmit: (given: Emissions, block: number) => {
        const emissions = new Map(
          [...given].map(([channel, { iq, frames }]) => [channel, { iq: iq.slice(0, 2), frames }]),
        );
        const startMs = this.startOf(block);
        this.sent.push({ block, startMs, spareMs: startMs - performance.now(), emissions });
      },
      close: async () => clearInterval(timer),
    };
  }
}

let devices: Record<string, FakeDevice>;
const DRIVERS: RadioDriver[] = (['samples', 'frames'] as const).map((carries) => ({
  name: carries,
  carries,
  options: z.strictObject({}),
  open: (setup, host) => devices[setup.name].open(setup, host, carries === 'samples'),
}));
const fileOf = (written: object) =>
  radioFileSchema(DRIVERS, '.').parse({ channels: channelsTo(2), ...written });

let rack: Rack | undefined;
function start(given: typeof devices, radios: object[], more = {}) {
  devices = given;
  const file = fileOf({ radios: radios.map((radio) => ({ driver: 'samples', ...radio })), ...more });
  const site = {
    blocks: 0,
    keyed: [1, 2],
    status: {} as RackStatus,
    heard: new Map() as Receptions,
    gapsMs: [0],
  };
  let lastMs = performance.now();
  rack = new Rack(file, DRIVERS, {
    plan: () => planOf({ controlChannel: 1, trafficChannels: [2] }),
    continuous: () => [1],
    exchange(receptions) {
      site.gapsMs.push(-lastMs + (lastMs = performance.now()));
      site.heard = structuredClone(receptions);
      const iq = tone(10 * site.blocks++ + file.leadMs);
      return new Map(site.keyed.map((channel) => [channel, { iq, frames: [] }]));
    },
    changed: (status) => (site.status = status),
    warn: () => undefined,
  });
  return site;
}
const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);
const run = async (ms: number) => {
  for (let done = 0; done < ms; done += 100) {
    jest.advanceTimersByTime(99);
    await pass(1);
  }
};
const states = (list: { state: string }[]) => list.map(({ state }) => state);

beforeEach(() => jest.useFakeTimers());
afterEach(async () => {
  await rack?.close();
  jest.useRealTimers();
});

describe('the clock', () => {
  it("is the host's when there is no radio of samples, and dates frames", async () => {
    const modem = new FakeDevice();
    const site = start({ modem }, [{ name: 'modem', driver: 'frames', channels: [2], transmit: true }]);
    await run(1_000);
    expect(site.blocks).toBe(100);
    expect(modem.host.nowMs()).toBe(1_000);
    modem.host.frame(2, { octets: Uint8Array.of(7), startMs: 920 });
    await pass(10);
    expect([...site.heard.keys()]).toEqual([2]);
    expect(site.heard.get(2)).toMatchObject([
      { receiver: 'modem', kind: 'frames', frames: [{ startMs: 920 }] },
    ]);
    expect([...modem.sent.at(-1).emissions.keys()]).toEqual([2]);
    expect(states(site.status.channels)).toEqual(['unconfigured', 'enabled']);
  });

  it('keeps a drifting radio in step with the first, both ways, and loses no block', async () => {
    const [first, second] = [new FakeDevice(100, 0.5), new FakeDevice(-100, -7_003.7)];
    const site = start({ first, second }, [
      { name: 'first', channels: [1], transmit: true },
      { name: 'second', channels: [2], transmit: true },
    ]);
    // They drift 6 ms apart, and a modem votes among receivers that are within 3.
    await run(30_000);
    expect(site.status.radios.map(({ leads }) => leads)).toEqual([true, false]);
    expect(Math.abs(apartMs(site.heard.get(1)[0].iq, site.heard.get(2)[0].iq))).toBeLessThan(2);
    const errorMs = (device: FakeDevice, channel: number) =>
      apartMs(device.sent.at(-1).emissions.get(channel).iq, tone(device.sent.at(-1).startMs));
    expect(Math.abs(errorMs(first, 1) - errorMs(second, 2))).toBeLessThan(2);
    for (const { sent } of [first, second]) {
      expect(sent.at(-1).block - sent[0].block).toBe(sent.length - 1);
      expect(Math.min(...sent.map(({ spareMs }) => spareMs))).toBeGreaterThan(15);
    }
    expect(rack.mishaps.second).toMatchObject({ slip: 0, late: 0 });
  });

  it('launches together on a shared clock, but for the trim, even after one radio has been away', async () => {
    const [hill, valley] = [new FakeDevice(5, -1.8e9), new FakeDevice(5, -1.8e9)];
    const shared = { transmit: true, clock: 'gps' };
    start({ hill, valley }, [
      { name: 'hill', ...shared },
      { name: 'valley', ...shared, delayUs: 12 },
    ]);
    for (const away of [undefined, hill, valley]) {
      if (away) away.state = 'unplugged';
      await run(500);
      if (away) away.state = 'on';
      await run(1_500);
      const { block, emissions } = valley.sent.at(-3);
      const twin = hill.sent.findLast((each) => each.block === block);
      expect(1000 * apartMs(twin.emissions.get(1).iq, emissions.get(1).iq)).toBeCloseTo(12, 0);
    }
  });

  it('refuses a radio whose time is not that of the clock that it names', async () => {
    const site = start({ a: new FakeDevice(), b: new FakeDevice(0, -1_000) }, [
      { name: 'a', clock: 'gps', transmit: true },
      { name: 'b', clock: 'gps', transmit: true },
    ]);
    await run(1_000);
    expect(site.status.radios[1]).toMatchObject({
      state: 'failed',
      cause: expect.stringContaining('clock gps'),
    });
    expect(devices.b.sent).toEqual([]);
  });

  it('goes on when its only radio falls silent, and takes the radio back', async () => {
    const only = new FakeDevice();
    const site = start({ only }, [{ name: 'only' }]);
    await run(500);
    only.state = 'silent';
    await run(2_000);
    expect(site.status.radios[0]).toMatchObject({ state: 'failed', cause: 'It delivers no samples' });
    expect(Math.max(...site.gapsMs)).toBeLessThanOrEqual(1_050);
    only.state = 'on';
    await run(300);
    expect(states(site.status.channels)).toEqual(['enabled', 'enabled']);
    expect(only.sent).toEqual([]);
  });
});

describe('a failure', () => {
  it.each([
    ['unplugged', 'samples'],
    ['silent', 'samples'],
    ['silent', 'frames'],
  ] as const)(
    'of a leader that is %s takes only its own channel, beside a radio of %s',
    async (state, driver) => {
      const [leader, other] = [new FakeDevice(), new FakeDevice(30, -4)];
      const site = start({ leader, other }, [
        { name: 'leader', channels: [1], transmit: true },
        { name: 'other', channels: [2], transmit: true, driver },
      ]);
      await run(1_500);
      leader.state = state;
      await run(1_500);
      expect(states(site.status.radios)).toEqual(['failed', 'working']);
      expect(states(site.status.channels)).toEqual(['malfunctioned', 'enabled']);
      expect([rack.transmits(1), rack.transmits(2)]).toEqual([false, true]);
      leader.state = 'on';
      await run(3_500);
      expect(states(site.status.channels)).toEqual(['enabled', 'enabled']);
      expect(site.status.radios[0].leads).toBe(true);
      // The frame clock has neither paused nor raced.
      expect(Math.max(...site.gapsMs)).toBeLessThanOrEqual(35);
      expect(Math.abs(site.blocks - 650)).toBeLessThanOrEqual(2);
      expect(other.sent.at(-1).block - other.sent[0].block).toBe(other.sent.length - 1);
    },
  );

  it('to unkey is cut short, except on the control channel, until the channel has rested', async () => {
    const modem = new FakeDevice();
    const site = start({ modem }, [{ name: 'modem', driver: 'frames', transmit: true }], { maxKeyedS: 10 });
    const keyed = () => [...modem.sent.at(-1).emissions.keys()];
    await run(9_900);
    expect(keyed()).toEqual([1, 2]);
    await run(300);
    expect([keyed(), site.status.stuck]).toEqual([[1], [2]]);
    expect(states(site.status.channels)).toEqual(['enabled', 'malfunctioned']);
    site.keyed = [1];
    await run(10_200);
    site.keyed = [1, 2];
    await run(100);
    expect([keyed(), site.status.stuck]).toEqual([[1, 2], []]);
  });
});

describe('resource voting', () => {
  const plan = planOf({ controlChannel: 11, trafficChannels: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] });
  const ODD = [1, 3, 5, 7, 9];
  function vote(a: object, failed: Record<string, number[]>, disabled: number[] = []) {
    const file = fileOf({
      channels: channelsTo(11).map((each) => ({ ...each, disabled: disabled.includes(each.channel) })),
      subsites: [{ name: 'a', ...a }, { name: 'b' }, { name: 'spare' }],
      radios: ['a', 'b'].map((name) => ({
        name,
        subsite: name,
        driver: 'samples',
        clock: 'gps',
        transmit: true,
      })),
    });
    const { subsites, channels } = voteResources(
      file,
      plan,
      ({ name }, channel) => !failed[name]?.includes(channel),
    );
    const those = (wanted: string) =>
      channels.flatMap(({ channel, state }) => (state === wanted ? channel : []));
    return { a: subsites[0].state, subsites, out: those('malfunctioned'), impaired: those('impaired') };
  }

  it('takes a channel out everywhere when it fails at a subsite that is enabled', () => {
    const result = vote({}, { a: [1, 3, 5, 7] });
    expect(result).toMatchObject({ out: [1, 3, 5, 7], impaired: [] });
    expect(states(result.subsites)).toEqual(['enabled', 'enabled', 'unconfigured']);
    expect(result.subsites[0].failedPercent).toBe(40);
  });

  it("returns a subsite's channels, impaired, once it reaches its availability number", () => {
    expect(vote({}, { a: ODD, b: [7] })).toMatchObject({
      a: 'malfunctioned',
      out: [7],
      impaired: [1, 3, 5, 9],
    });
    expect(vote({ availability: 51 }, { a: ODD })).toMatchObject({ a: 'enabled', out: ODD });
  });

  it('leaves disabled channels out of the count', () =>
    expect(vote({}, { a: [1, 2, 3, 4] }, [9, 10])).toMatchObject({ a: 'malfunctioned', out: [] }));

  it('gives up a subsite that has lost its control channels, or is ignored', () => {
    expect(vote({}, { a: [11] })).toMatchObject({ a: 'malfunctioned', out: [], impaired: [11] });
    expect(vote({ ignored: true }, { a: [2] })).toMatchObject({ a: 'user-ignored', out: [], impaired: [2] });
  });

  it('follows an essential subsite down to its last channel', () => {
    const most = [11, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    expect(vote({ availability: 100 }, { a: most })).toMatchObject({ a: 'enabled', out: most });
    expect(vote({ availability: 100 }, { a: [...most, 10] })).toMatchObject({ a: 'malfunctioned', out: [] });
  });
});
