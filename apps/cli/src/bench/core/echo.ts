import { createClient } from '@talkpath/platform';
import { asOctets, wire } from '@talkpath/proto';
import { rounded } from '../figures';
import { startBaseline } from './baselines';
import { type BenchZone, progress } from './bench-zone';
import { arrivalsMs, offer, percentiles } from './open-loop';
import { usageOf } from './usage';

/** About the size of a call request with its trace context. */
const REQUEST_OCTETS = 80;
const WARM_UP_S = 3;

/** Times a bare gRPC echo, under mutual TLS, on one connection for each site. */
export async function measureEcho(zone: BenchZone, dataDir: string, perSecond: number, seconds: number) {
  const { lifetime, random } = zone;
  progress('Timing a bare echo');
  const { server, address } = await startBaseline('echo', lifetime, dataDir);
  let timesMs: number[] = [];
  let awaited = 0;
  const links = zone.identities.map((identity) => {
    const client = lifetime.own(createClient(wire.SiteLinkServiceClient, address, identity));
    const call = client.makeBidiStreamRequest(wire.SiteLinkServiceService.link.path, asOctets, asOctets);
    // One that breaks shows as an echo that never comes.
    call.on('error', () => undefined);
    call.on('data', (octets: Buffer) => {
      awaited--;
      timesMs.push(performance.now() - octets.readDoubleBE());
    });
    return { client, call };
  });
  const send = (dueMs: number, { call } = links[random.int(links.length)]) => {
    const octets = Buffer.alloc(REQUEST_OCTETS);
    octets.writeDoubleBE(dueMs);
    awaited++;
    call.write(octets);
  };
  const echoed = () => lifetime.until('the echoes', () => awaited === 0);

  for (const link of links) send(0, link);
  await echoed();
  await offer(lifetime, arrivalsMs(perSecond, Math.min(seconds, WARM_UP_S), random), send);
  await echoed();
  timesMs = [];
  const before = usageOf(server.pid);
  await offer(lifetime, arrivalsMs(perSecond, seconds, random), send);
  await echoed();
  const cpuUsPerEcho = rounded((1_000 * (usageOf(server.pid).cpuMs - before.cpuMs)) / timesMs.length, 0);
  for (const { call, client } of links) {
    call.cancel();
    client.close();
  }
  await server.stop();
  return { ...percentiles(timesMs), cpuUsPerEcho };
}
