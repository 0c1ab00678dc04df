/** A system for the benchmarks that go through the modem: the core in this process, and gateways and radios in theirs. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { provision } from '@talkpath/admin';
import { startCallControl } from '@talkpath/call-control';
import { startEmbeddedPostgres } from '@talkpath/database';
import { openEventLog } from '@talkpath/event-log';
import { openLiveState } from '@talkpath/live-state';
import { Daemon } from '@talkpath/local-cluster';
import { startMediaRelay } from '@talkpath/media-relay';
import { startMobility } from '@talkpath/mobility';
import { createLogger } from '@talkpath/platform';
import { channelsOf, type SitePlan, type SystemPlan, systemPlanSchema } from '@talkpath/system-plan';
import { startTelemetry } from '@talkpath/telemetry';
import { ON_THE_AIR } from '../../radios/run-radios';
import type { Surveyed } from '../../radios/survey';
import { Lifetime } from '../../up/lifetime';

const PROGRAM = join(__dirname, '../bin/talkpath.js');
const SPACING_HZ = 12_500;
const RATES = [96_000, 240_000, 480_000, 960_000];

export interface Play {
  /** As it would be written, with the system under `plan`. */
  scenario: { plan: object; seconds: number } & Record<string, unknown>;
  warmUpS: number;
  leadMs: number;
  /** Called as the radios' time begins. What it starts must have ended when theirs does. */
  watch?: (processes: { gateways: number[]; radios: number }, lifetime: Lifetime) => Promise<void>;
}

export const sampleRateFor = (channels: number): number =>
  RATES.find((rate) => rate >= (channels + 1) * SPACING_HZ) ?? NaN;

/** Gives `undefined` if it was interrupted. */
export async function stage({ scenario, warmUpS, leadMs, watch }: Play): Promise<Surveyed | undefined> {
  const plan = systemPlanSchema.parse(scenario.plan);
  let surveyed: Surveyed | undefined;
  await Lifetime.run(async (lifetime) => {
    const folder = mkdtempSync(join(tmpdir(), 'talkpath-bench-'));
    lifetime.own({ close: () => rm(folder, { recursive: true, force: true, maxRetries: 5 }) });
    const save = (name: string, contents: object) => {
      writeFileSync(join(folder, name), JSON.stringify(contents));
      return join(folder, name);
    };
    const core = await startCore(plan, folder, lifetime);
    const sites = plan.network.sites.map((site) => ({
      ...site,
      file: save(`${site.code}.json`, radioFileOf(site, leadMs)),
    }));
    const gateways: number[] = [];
    for (const { code, file } of sites) gateways.push(await startGateway(code, file, core, folder, lifetime));

    const files = sites.flatMap(({ code, file }) => ['--radios', `${code}=${file}`]);
    const args = [
      'radios',
      '--json',
      '--scenario',
      save('scenario.json', scenario),
      '--warm-up',
      `${warmUpS}`,
    ];
    const radios = spawn(process.execPath, ['--no-memory-reducer', PROGRAM, ...args, ...files], {
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const ended = once(radios, 'close');
    lifetime.own({ close: async () => void (radios.kill() && (await ended)) });
    let said = '';
    radios.stderr.on('data', (chunk: Buffer) => (said += String(chunk)));
    void ended.then(([code]) => code !== 0 && lifetime.fail(new Error(`The radios failed: ${said.trim()}`)));
    const output = text(radios.stdout);
    await lifetime.until('the gateways to answer the radios', () => said.includes(ON_THE_AIR));
    await watch?.({ gateways, radios: radios.pid ?? 0 }, lifetime);
    await lifetime.until('the radios to finish', () => radios.exitCode === 0, 10_000 * scenario.seconds);
    surveyed = JSON.parse(await output) as Surveyed;
    lifetime.end();
  });
  return surveyed;
}

/** One wideband stream each way, through named pipes. */
function radioFileOf(site: SitePlan, leadMs: number): object {
  const channels = channelsOf(site).map((channel, at) => ({
    channel,
    outboundHz: 451_000_000 + at * SPACING_HZ,
    inboundHz: 456_000_000 + at * SPACING_HZ,
  }));
  const stream = { format: 'cs16', sampleRate: sampleRateFor(channels.length), transmit: true, waits: true };
  const ends = { inbound: { pipe: `${site.code}.in` }, outbound: { pipe: `${site.code}.out` } };
  return { leadMs, channels, radios: [{ name: 'wideband', driver: 'stream', ...stream, ...ends }] };
}

/** Returns call control's address. */
async function startCore(plan: SystemPlan, dataDir: string, lifetime: Lifetime): Promise<string> {
  const logger = createLogger('bench');
  logger.level = 'silent';
  const postgres = await startEmbeddedPostgres({ dataDir, onFailure: lifetime.fail });
  lifetime.own({ close: () => postgres.stop() });
  await provision(postgres.url, plan);
  const { metrics } = lifetime.own(startTelemetry({ service: 'bench', instance: 'bench' }));
  const events = lifetime.own(await openEventLog({ dataDir, source: 'bench', metrics, logger }));
  const shared = {
    databaseUrl: postgres.url,
    metrics,
    events,
    logger,
    liveState: lifetime.own(openLiveState()),
  };
  const mobility = lifetime.own(await startMobility(shared));
  const relay = lifetime.own(await startMediaRelay(shared));
  const core = lifetime.own(
    await startCallControl({ ...shared, mobility: mobility.address, relays: [relay.address] }),
  );
  await lifetime.until('call control to load the plan', () => core.ready());
  return core.address;
}

/** Returns its process ID. */
async function startGateway(site: number, file: string, core: string, folder: string, lifetime: Lifetime) {
  const settings = {
    SITE: `${site}`,
    CALL_CONTROL: core,
    RADIO_FILE: file,
    DATA_DIR: join(folder, `site-${site}`),
  };
  const gateway = new Daemon({
    name: `The gateway of site ${site}`,
    command: process.execPath,
    args: [PROGRAM, 'run', 'site-gateway'],
    env: Object.fromEntries([
      ...Object.entries(process.env).filter(([name]) => !name.startsWith('TALKPATH_')),
      ...Object.entries(settings).map(([name, value]) => [`TALKPATH_${name}`, value] as const),
    ]),
    logFile: join(folder, `site-${site}.log`),
    readyLine: /^site-gateway is ready/m,
    onFailure: lifetime.fail,
  });
  await lifetime.own({ close: () => gateway.stop(), started: gateway.restart() }).started;
  return gateway.pid ?? 0;
}
