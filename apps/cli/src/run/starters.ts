/** How each service is put together. Each loads only its own code, so that a process is small and starts fast. */
import type { Logger, RunningService } from '@talkpath/platform';
import type { ConfigOf, ServiceConfig, ServiceName } from '@talkpath/service-config';
import type { Metrics } from '@talkpath/telemetry';
import type { Lifetime } from '../up/lifetime';

const DEFAULT_PORTS = {
  'call-control': 7400,
  mobility: 7401,
  'media-relay': 7403,
  relayUdp: 7402,
  border: 7404,
  admin: 8700,
  dispatch: 8701,
};

interface Context {
  lifetime: Lifetime;
  logger: Logger;
  metrics: Metrics;
}

type Starters = { [S in ServiceName]: (config: ConfigOf<S>, context: Context) => Promise<RunningService> };

export const STARTERS: Starters = {
  async 'site-gateway'(config, context) {
    const { site, siteMode: mode, callControl, dataDir, air, addressMap, authenticationPlugin } = config;
    const { startSiteGateway } = await import('@talkpath/site-gateway');
    const shared = await common(`site-${site}`, config, context);
    const onFatal = context.lifetime.fail;
    return startSiteGateway({
      ...shared,
      site,
      mode,
      callControl,
      dataDir,
      air,
      radioFile: config.radioFile,
      vocoder: await vocoderPool(config, context),
      addressMap,
      authenticationPlugin,
      onFatal,
    });
  },

  async 'call-control'(config, context) {
    const { listen = loopback('call-control'), mobility, relays, zone, peers } = config;
    const { startCallControl } = await import('@talkpath/call-control');
    const shared = await common(sourceOf('call-control', config), config, context, { sendingThread: true });
    return startCallControl({
      ...shared,
      listen,
      mobility,
      relays,
      zone,
      peers,
      liveState: await liveState(config, context),
    });
  },

  async mobility(config, context) {
    const { listen = loopback('mobility'), databaseUrl } = config;
    const { startMobility } = await import('@talkpath/mobility');
    const shared = await common(sourceOf('mobility', config), config, context);
    return startMobility({ ...shared, listen, databaseUrl, liveState: await liveState(config, context) });
  },

  async 'media-relay'({ listen = loopback('media-relay'), udpListen }, { logger, metrics }) {
    const { startMediaRelay } = await import('@talkpath/media-relay');
    // A fixed port, so that a firewall can name it and the sites find a relay that has restarted.
    udpListen ??= listen.endsWith(':0') ? listen : listen.replace(/\d+$/, `${DEFAULT_PORTS.relayUdp}`);
    return startMediaRelay({ listen, udpListen, logger, metrics });
  },

  async border(config, { lifetime, logger, metrics }) {
    const {
      listen = loopback('border'),
      partner,
      partnerAddress,
      partnerTls,
      callControl,
      addressMap,
    } = config;
    const { startBorder } = await import('@talkpath/border-service');
    const { watchIdentity } = await import('@talkpath/pki');
    const { identity } = partnerTls
      ? lifetime.own(await watchIdentity(partnerTls, { holder: { role: 'border' }, foreign: true, logger }))
      : {};
    return startBorder({
      partner,
      listen,
      partnerAddress,
      identity,
      callControl,
      addressMap,
      logger,
      metrics,
    });
  },

  async admin(config, context) {
    const { httpPort: port = DEFAULT_PORTS.admin, databaseUrl, mobility, callControl, retention } = config;
    const { startAdmin } = await import('@talkpath/admin');
    const shared = await common(sourceOf('admin', config), config, context);
    const { httpHost: host, https, behindProxy, publicUrl, dispatch } = config;
    return startAdmin({
      ...shared,
      ...{ port, host, https, behindProxy, publicUrl },
      ...{ databaseUrl, mobility, callControl, dispatch, retention },
      vocoder: await vocoderPool(config, context),
    });
  },

  async dispatch(config, context) {
    const { listen = loopback('dispatch'), zone, dispatchNumber: number, addressMap } = config;
    const { databaseUrl, mobility, callControl, peers } = config;
    const { logger, metrics } = context;
    const { startDispatch } = await import('@talkpath/dispatch');
    return startDispatch({
      ...{ listen, zone, number, addressMap, logger, metrics },
      ...{ databaseUrl, mobility, callControl, peers },
      pbx: config.pbx,
      vocoder: await vocoderPool(config, context),
    });
  },
};

const loopback = (service: keyof typeof DEFAULT_PORTS) => `127.0.0.1:${DEFAULT_PORTS[service]}`;

/** Two services on one host have the same instance name, and must not share a spool. */
const sourceOf = (service: ServiceName, { instance }: ServiceConfig) =>
  instance.includes(service) ? instance : `${service}-${instance}`;

async function common(
  source: string,
  { dataDir, kafka }: ServiceConfig,
  context: Context,
  { sendingThread = false } = {},
) {
  const { lifetime, logger, metrics } = context;
  const { openEventLog } = await import('@talkpath/event-log');
  if (!kafka) logger.warn('With no TALKPATH_KAFKA_BROKERS, events stay in this process and build no history');
  const events = lifetime.own(await openEventLog({ dataDir, source, kafka, sendingThread, logger, metrics }));
  return { logger, metrics, events };
}

async function vocoderPool({ vocoders = [] }: ServiceConfig, { lifetime, logger }: Context) {
  const { VocoderPool } = await import('@talkpath/vocoder');
  const pool = lifetime.own(new VocoderPool(vocoders, logger));
  await pool.start();
  return pool;
}

async function liveState({ redis, zone }: ServiceConfig, { lifetime, logger }: Context) {
  const { openLiveState } = await import('@talkpath/live-state');
  if (!redis) logger.warn('With no TALKPATH_REDIS_URL, this must be the only instance of its service');
  return lifetime.own(openLiveState({ redis, zone, logger }));
}
