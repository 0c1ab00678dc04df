/** Which processes a local cluster has, and what each is told. */
import { freeAddress, type LocalKafka, type LocalRedis } from '@talkpath/local-cluster';
import type { Holder } from '@talkpath/pki';
import { parseAddress } from '@talkpath/platform';
import { type Network, zonesOf } from '@talkpath/system-plan';
import type { ZoneId } from '@talkpath/trunking';
import type { Backhaul } from './backhaul';
import type { MemberOptions } from './member';

export type Place = Pick<MemberOptions, 'name' | 'service' | 'zone' | 'address' | 'settings'> & {
  holder: Holder;
};

export interface Surroundings {
  network: Network;
  databaseUrl: string;
  kafka: LocalKafka['settings'];
  redis: LocalRedis['settings'];
  air?: string;
  httpPort?: number;
  /** The site that is reached through proxies, and the proxy that already leads to Kafka. */
  routed?: { site: number; backhaul: Backhaul; broker: string };
  /** Carries every path from one zone to another. */
  interzone?: Backhaul;
  noGateways?: boolean;
  lean?: boolean;
}

/** The addresses of one zone's central processes. */
interface Centre {
  zone: ZoneId;
  cores: string[];
  registers: string[];
  relays: string[];
  media: string[];
}

/** In the order of starting. The places of one stage start together. */
export async function layOut(surroundings: Surroundings): Promise<Place[][]> {
  const { network, databaseUrl, kafka, redis, air, httpPort, interzone, noGateways, lean } = surroundings;
  const pair = () => Promise.all(Array.from({ length: lean ? 1 : 2 }, () => freeAddress()));
  const centres: Centre[] = [];
  for (const zone of zonesOf(network))
    centres.push({
      zone,
      cores: await pair(),
      registers: await pair(),
      relays: await pair(),
      media: await pair(),
    });
  const dispatch = await freeAddress();
  const pages = await pair();
  if (httpPort) pages[0] = `127.0.0.1:${httpPort}`;

  const events = {
    KAFKA_BROKERS: kafka.brokers.join(),
    KAFKA_CA_FILE: kafka.caFile,
    KAFKA_USERNAME: kafka.username,
    KAFKA_PASSWORD: kafka.password,
  };
  const replicas = (
    service: Exclude<Place['service'], 'site-gateway'>,
    zone: ZoneId,
    addresses: string[],
    settings: (address: string, index: number) => Place['settings'],
  ) =>
    addresses.map((address, index): Place => ({
      name: `${zone === centres[0].zone ? '' : `zone-${zone}-`}${service}-${index + 1}`,
      service,
      zone,
      holder: { role: service },
      address,
      settings: settings(address, index),
    }));

  const [central, outer]: Place[][] = [[], []];
  for (const centre of centres) {
    const { zone, cores, registers, relays, media } = centre;
    const others = centres.filter((other) => other !== centre).flatMap((other) => other.cores);
    const peers = interzone ? await Promise.all(others.map((core) => interzone.carry('tcp', core))) : others;
    const live = { ...events, ZONE: `${zone}`, REDIS_URL: redis.url, REDIS_CA_FILE: redis.caFile };
    const links = { MOBILITY: registers.join(), RELAYS: relays.join(), PEERS: peers.join() };
    central.push(
      ...replicas('media-relay', zone, relays, (LISTEN, index) => ({ LISTEN, UDP_LISTEN: media[index] })),
      ...replicas('mobility', zone, registers, (LISTEN) => ({ ...live, LISTEN, DATABASE_URL: databaseUrl })),
      ...replicas('call-control', zone, cores, (LISTEN) => ({ ...live, ...links, LISTEN })),
    );
    for (const { code: site } of network.sites.filter((plan) => plan.zone === zone && !noGateways))
      outer.push({
        name: `site-${site}`,
        service: 'site-gateway',
        zone,
        holder: { role: 'site', site },
        settings: {
          ...events,
          SITE: `${site}`,
          AIR: air,
          ...(await pathsFrom(site, centre, centres, surroundings)),
        },
      });
  }
  if (lean) return [central, outer];
  const [first, ...further] = centres;
  outer.push(
    ...replicas('dispatch', first.zone, [dispatch], (LISTEN) => ({
      LISTEN,
      ZONE: `${first.zone}`,
      DATABASE_URL: databaseUrl,
      MOBILITY: first.registers.join(),
      CALL_CONTROL: first.cores.join(),
      PEERS: further.flatMap(({ cores }) => cores).join(),
      VOCODERS: process.env.TALKPATH_VOCODERS,
    })),
    ...replicas('admin', centres[0].zone, pages, (address) => ({
      ...events,
      HTTP_PORT: `${parseAddress(address).port}`,
      DATABASE_URL: databaseUrl,
      DISPATCH: dispatch,
      MOBILITY: first.registers.join(),
      CALL_CONTROL: centres.flatMap(({ cores }) => cores).join(),
    })),
  );
  return [central, outer];
}

/** The settings that lead a gateway to its zone and to every relay, through whichever proxies are in its way. */
async function pathsFrom(
  site: number,
  home: Centre,
  centres: Centre[],
  { routed, interzone }: Surroundings,
): Promise<Place['settings']> {
  const own = site === routed?.site ? routed : undefined;
  const detours: string[] = [];
  for (const centre of centres)
    for (const relay of centre.media) {
      let via = relay;
      if (interzone && centre !== home) via = await interzone.carry('udp', via);
      if (own) via = await own.backhaul.carry('udp', via);
      if (via !== relay) detours.push(`${relay}=${via}`);
    }
  const cores = own
    ? await Promise.all(home.cores.map((core) => own.backhaul.carry('tcp', core)))
    : home.cores;
  return {
    CALL_CONTROL: cores.join(),
    ADDRESS_MAP: detours.join(),
    ...(own && { KAFKA_BROKERS: own.broker }),
  };
}
