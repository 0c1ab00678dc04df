import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { provision, startAdmin } from '@talkpath/admin';
import { startCallControl } from '@talkpath/call-control';
import { startEmbeddedPostgres } from '@talkpath/database';
import { startDispatch } from '@talkpath/dispatch';
import { readYamlFile } from '@talkpath/documents';
import { openEventLog } from '@talkpath/event-log';
import { openLiveState } from '@talkpath/live-state';
import { freeAddress } from '@talkpath/local-cluster';
import { startMediaRelay } from '@talkpath/media-relay';
import { startMobility } from '@talkpath/mobility';
import { createLogger, type RunningService } from '@talkpath/platform';
import { readUpSettings } from '@talkpath/service-config';
import { startSiteGateway } from '@talkpath/site-gateway';
import { type SystemPlan, systemPlanSchema, zonesOf } from '@talkpath/system-plan';
import { startTelemetry } from '@talkpath/telemetry';
import { VocoderPool } from '@talkpath/vocoder';
import { demoCrowd } from '../air/demo-crowd';
import { startLiveAir } from '../air/live-air';
import { counted } from '../counted';
import { DemoPanel } from '../demo/demo-panel';
import { radioFilesOf } from '../radios/radio-files';
import { runAddedSites } from './added-sites';
import { publishCoreAddress } from './core-address';
import { Lifetime } from './lifetime';
import { lastApplied, storedPlan } from './starting-plan';

export interface UpOptions {
  demo?: boolean;
  config?: string;
  air?: string;
  radios?: string[];
}

const DEFAULT_HTTP_PORT = 8700;
const DEFAULT_DISPATCH_PORT = 8701;
/** Each site is a thread with a modem for every channel. Larger systems run a gateway at each site. */
const MAX_SITES = 32;

const example = (name: string) => join(__dirname, '../examples', name);

export async function up({ demo, config, air, radios: files = [] }: UpOptions): Promise<void> {
  const port = httpPort();
  const {
    httpHost: host,
    https,
    behindProxy,
    publicUrl,
    retention,
    vocoders = [],
    ...settings
  } = readUpSettings();
  // Whoever moves the page may be running two systems side by side.
  const { dispatchPort = port === DEFAULT_HTTP_PORT ? DEFAULT_DISPATCH_PORT : 0 } = settings;
  const file = config ?? (demo ? example('demo.yaml') : undefined);
  const given = file === undefined ? undefined : checkSize(readYamlFile(file, systemPlanSchema));
  const crowd = demo && given ? demoCrowd(given) : undefined;
  // The demo has a folder of its own, so that it never replaces a system that someone has provisioned.
  const dataDir = resolve(process.env.TALKPATH_DATA_DIR || '.talkpath', demo ? 'demo' : '');
  const log = createLogger('talkpath');
  // A line for every simulated call would push the log-in link off the screen.
  if (demo && !process.env.TALKPATH_LOG_LEVEL) log.level = 'warn';

  await Lifetime.run(async (lifetime) => {
    const onFatal = lifetime.fail;
    const postgres = await startEmbeddedPostgres({ dataDir, onFailure: onFatal });
    const { url: databaseUrl } = lifetime.own({ ...postgres, close: () => postgres.stop() });
    const applied = lastApplied(dataDir, demo ? undefined : given);
    const plan =
      (applied.same ? undefined : given) ?? (await storedPlan(databaseUrl)) ?? given ?? starterPlan();
    const radioFiles = radioFilesOf(files, plan.network);
    await provision(databaseUrl, plan);
    applied.remember();

    const otlpEndpoint = process.env.TALKPATH_OTLP_ENDPOINT || undefined;
    const { metrics } = lifetime.own(
      startTelemetry({ service: 'talkpath', instance: hostname(), otlpEndpoint }),
    );
    const events = lifetime.own(await openEventLog({ dataDir, source: 'talkpath', metrics, logger: log }));
    const liveState = lifetime.own(openLiveState());
    const shared = (service: string, site?: number) => ({
      databaseUrl,
      metrics,
      events,
      liveState,
      logger: log.child({ service, site }),
    });

    const services: RunningService[] = [];
    const run = <Service extends RunningService>(service: Service) => {
      services.push(lifetime.own(service));
      return service;
    };
    const { network } = checkSize(plan);
    const zones = zonesOf(network);
    const { address: mobility } = run(await startMobility(shared('mobility')));
    // Zones must know each other's addresses before any of them starts.
    const peers = zones.length > 1 ? await Promise.all(zones.map(() => freeAddress())) : [];
    const callControl: string[] = [];
    const media: string[] = [];
    for (const [at, zone] of zones.entries()) {
      const relay = run(await startMediaRelay(shared('media-relay')));
      const options = { zone, mobility, peers, listen: peers.at(at), relays: [relay.address] };
      const core = run(
        await startCallControl({
          ...options,
          ...shared('call-control'),
          liveState: lifetime.own(openLiveState()),
        }),
      );
      await lifetime.until('call control to load the plan', () => core.ready());
      callControl.push(core.address);
      media.push(relay.udpAddress);
    }

    lifetime.own(publishCoreAddress(dataDir, callControl[0]));
    const authenticationPlugin = process.env.TALKPATH_AUTHENTICATION_PLUGIN || undefined;
    const simulated = crowd && lifetime.own(await startLiveAir({ network, crowd, seed: 1 }, onFatal));
    const panel = simulated && lifetime.own(new DemoPanel(simulated));
    // A chip serves one process, so the gateways, dispatch and admin share the pool.
    const vocoder = lifetime.own(new VocoderPool(vocoders, log.child({ service: 'vocoder' })));
    await vocoder.start();
    const optionsOf = (site: number, zone: number) => ({
      ...{ site, callControl: [callControl[zones.indexOf(zone)]], dataDir, authenticationPlugin },
      ...{ onFatal, air, vocoder, ...shared('site-gateway', site) },
    });
    for (const { code: site, zone } of network.sites) {
      const options = {
        ...optionsOf(site, zone),
        air: simulated?.address ?? air,
        radioFile: radioFiles.get(site),
      };
      const detour = await panel?.route(site, options.callControl, media);
      run(await startSiteGateway({ ...options, ...detour }));
    }
    lifetime.own(
      runAddedSites({ mobility, network, logger: log }, async ({ code: site, zone }, { sites }) => {
        if (!zones.includes(zone)) throw new Error(`Zone ${zone} is new, and needs a restart`);
        if (sites.length > MAX_SITES) throw new Error(`One process runs at most ${MAX_SITES} sites`);
        return startSiteGateway(optionsOf(site, zone));
      }),
    );
    const dispatch = run(
      await startDispatch({
        ...{ mobility, vocoder, pbx: settings.pbx, zone: zones[0], listen: `127.0.0.1:${dispatchPort}` },
        ...{ callControl: callControl.slice(0, 1), peers: callControl.slice(1) },
        ...shared('dispatch'),
      }),
    );
    const page = {
      host,
      https,
      behindProxy,
      publicUrl,
      retention,
      vocoder,
      dispatch: [dispatch.address],
      demo: panel,
    };
    const ready = () => services.every((service) => service.ready());
    const admin = lifetime.own(
      await startAdmin({ ...page, port, mobility, callControl, ready, ...shared('admin') }),
    );
    await lifetime.until('the sites to link', () => ready() && admin.ready());

    const radios = crowd
      ? `${crowd.radios.length} simulated radios`
      : air
        ? `the air at ${air}`
        : files.length > 0
          ? counted(files.length, 'radio file')
          : 'no radios attached';
    process.stdout.write(
      `The dispatch API is at ${dispatch.address}\n` +
        `Talkpath is ready at ${admin.url} (${counted(network.sites.length, 'site')}, ${radios})\n`,
    );
  });
}

function httpPort(): number {
  const text = process.env.TALKPATH_HTTP_PORT?.trim() || String(DEFAULT_HTTP_PORT);
  if (!/^\d+$/.test(text) || Number(text) > 0xffff)
    throw new Error(`TALKPATH_HTTP_PORT must be a port from 0 to 65535, not "${text}"`);
  return Number(text);
}

function checkSize(plan: SystemPlan): SystemPlan {
  const { length } = plan.network.sites;
  if (length > MAX_SITES)
    throw new Error(`One process runs at most ${MAX_SITES} sites, and the plan has ${length}`);
  return plan;
}

function starterPlan(): SystemPlan {
  process.stderr.write(
    'Nothing is provisioned yet, so this is the example system. Give your own with --config FILE.\n',
  );
  return readYamlFile(example('system.yaml'), systemPlanSchema);
}
