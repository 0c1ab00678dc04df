import { createLogger, type Peer, type RunningService, setProcessIdentity } from '@talkpath/platform';
import {
  type ServiceConfig,
  misspeltVariables,
  readServiceConfig,
  type ServiceName,
} from '@talkpath/service-config';
import { startOpsServer, startTelemetry } from '@talkpath/telemetry';
import { partnerSite } from '@talkpath/trunking';
import { favourThisThread, shortenPauses } from '@talkpath/tuning';
import { Lifetime } from '../up/lifetime';
import { STARTERS } from './starters';

export async function run<Service extends ServiceName>(
  name: Service,
  file: string | undefined,
): Promise<void> {
  for (const notice of misspeltVariables(process.env)) process.stderr.write(`talkpath: ${notice}\n`);
  const config = readServiceConfig(name, file);
  const { instance, otlpEndpoint, opsListen, tls } = config;
  // Worker threads make loggers of their own.
  process.env.TALKPATH_LOG_LEVEL = config.logLevel ?? 'info';
  const logger = createLogger(name).child({ instance });

  shortenPauses(name === 'call-control' ? 'registers' : undefined);
  await Lifetime.run(async (lifetime) => {
    if (tls) {
      const { watchIdentity } = await import('@talkpath/pki');
      const holder = holderOf(name, config);
      setProcessIdentity(lifetime.own(await watchIdentity(tls, { holder, logger })).identity);
      if (!tls.crlFile) logger.warn('With no TALKPATH_TLS_CRL_FILE, a revoked certificate is still accepted');
    }
    const follower = name === 'call-control' || name === 'mobility';
    const { metrics } = lifetime.own(
      startTelemetry({ service: name, instance, otlpEndpoint, follower, logger }),
    );

    // Probes are answered from the first, since the service may have long to wait for its database.
    const running: { service?: RunningService } = {};
    const ready = () => running.service?.ready() ?? false;
    const ops = opsListen && lifetime.own(await startOpsServer({ listen: opsListen, metrics, ready }));
    running.service = lifetime.own(await STARTERS[name](config, { lifetime, logger, metrics }));
    const { address } = running.service;
    // Only now, since a thread passes its priority on to those that it starts.
    if (name === 'call-control' || name === 'media-relay') favourThisThread();
    logger.info({ address }, 'Started');

    await lifetime.until(name, ready, Infinity);
    const probes = ops ? ` (probes and metrics at http://${ops.address})` : '';
    process.stdout.write(`${name} is ready${address ? ` at ${address}` : ''}${probes}\n`);
  });
}

function holderOf(name: ServiceName, { site = 0, partner = 0 }: ServiceConfig): Peer {
  if (name === 'border') return { role: 'site', site: partnerSite(partner) };
  return name === 'site-gateway' ? { role: 'site', site } : { role: name };
}
