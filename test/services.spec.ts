import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@talkpath/dsp';
import { toHex } from '@talkpath/nxdn-core';
import { AirServer, BLOCK_SAMPLES, LINK_SAMPLE_RATE } from '@talkpath/sample-link';
import { SampleAir, scenarioSchema, Users } from '@talkpath/simulator';
import { stringify } from 'yaml';
import { scratchFolder, TALKPATH, talkpath } from './support/cli';
import { until } from './support/until';

const folder = scratchFolder();
const env = { ...process.env, TALKPATH_DATA_DIR: join(folder, 'data'), TALKPATH_HTTP_PORT: '0' };
const plan = {
  system: { code: 77 },
  timers: { holdMs: 3_000 },
  sites: [1, 2, 3].map((code) => ({ code, controlChannel: 10 * code, trafficChannels: [10 * code + 1] })),
  units: [{ id: '1-3' }],
  groups: [{ id: 200 }],
};

async function up(...args: string[]) {
  const child = spawn(process.execPath, [TALKPATH, 'up', ...args], { env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const exited = once(child, 'exit');
  await until(() => output.includes('is ready at') || child.exitCode !== null, 90_000);
  return { output, stop: (signal: NodeJS.Signals) => (child.kill(signal), exited) };
}

it('carries speech between sites through Postgres, gRPC, SRTP and the modem, and keeps the plan', async () => {
  const radios = [1, 2, 3, 4].map((id) => ({ id, site: Math.min(id, 3), group: 200 }));
  const scenario = scenarioSchema.parse({ plan, radios });
  const events = [];
  const users = new Users(scenario, {
    network: scenario.plan.network,
    seed: 1,
    observer: (event) => events.push(event),
  });
  const air = new SampleAir(users.field, { sampleRate: LINK_SAMPLE_RATE }, new Random(1));
  const server = new AirServer((outbound) => (users.advance(air.nowMs), air.step(outbound, BLOCK_SAMPLES)));
  server.start();
  writeFileSync(join(folder, 'system.yaml'), stringify(plan));
  const system = await up('--config', join(folder, 'system.yaml'), '--air', await server.listen());

  const states = () => users.field.radios.map(({ state }) => state).join(' ');
  const heardBy = (unit: number) =>
    events
      .filter((event) => event.type === 'voice-heard' && event.unit === unit)
      .map(({ octets }) => toHex(octets));
  async function talk(unit: number) {
    const random = new Random(unit);
    const voice = Array.from({ length: 25 }, () => Uint8Array.from({ length: 18 }, () => random.int(256)));
    users.field.operate(unit, (radio, nowMs) => radio.press({ voice }, nowMs));
    await until(() => events.some((event) => event.type === 'talk-outcome' && event.unit === unit));
    await until(() => states().startsWith('may-talk may-talk may-talk'));
    return voice.map(toHex);
  }

  try {
    // Radio 4 is not provisioned, so it is refused and goes on hunting.
    await until(() => states() === 'idle idle idle hunting' && users.field.radios[2].registeredSite === 3);
    const [first, second] = [await talk(1), await talk(3)];
    expect([1, 2, 3, 4].map(heardBy)).toEqual([second, [...first, ...second], first, []]);
    await until(() => states().startsWith('idle idle idle'));
    expect(talkpath(['sites', 'remove', '3'], { env }).status).toBe(0);
  } finally {
    server.close();
    expect(await system.stop('SIGTERM')).toEqual([0, null]);
  }

  // The same file is not applied again, so the edit lasts.
  for (const args of [[], ['--config', join(folder, 'system.yaml')]]) {
    const again = await up(...args);
    expect(await again.stop('SIGINT')).toEqual([0, null]);
    expect(again.output).toContain('(2 sites, no radios attached)');
    expect(again.output).not.toContain('example system');
  }
});

it.each([
  [['--config', 'missing.yaml'], {}, /missing\.yaml/],
  [['--demo'], { TALKPATH_HTTP_PORT: 'http' }, /TALKPATH_HTTP_PORT must be a port/],
])('refuses to start with %j %j', (args, more, cause) => {
  const { status, stderr } = talkpath(['up', ...args], { env: { ...env, ...more } });
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});
