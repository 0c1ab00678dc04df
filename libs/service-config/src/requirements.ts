import { isLoopback, parseAddress } from '@talkpath/platform';
import { type Key, type ServiceName, variableOf } from './settings';

/** If any setting that starts with the prefix is given, these must be. */
const NEEDS: [prefix: string, needed: Key[]][] = [
  ['tls.', ['tls.caFile', 'tls.certFile', 'tls.keyFile']],
  ['partnerTls.', ['partnerTls.caFile', 'partnerTls.certFile', 'partnerTls.keyFile']],
  ['https.', ['https.certFile', 'https.keyFile']],
  ['redis.', ['redis.url']],
  ['pbx.', ['pbx.address']],
  ['pbx.password', ['pbx.username']],
  ['pbx.register', ['pbx.username']],
  ['kafka.', ['kafka.brokers']],
  ['kafka.username', ['kafka.password']],
  ['kafka.password', ['kafka.username']],
];

const LISTENS_FOR_GRPC: ServiceName[] = ['call-control', 'mobility', 'media-relay', 'dispatch'];
const GRPC_PEERS: Key[] = ['callControl', 'mobility', 'relays'];

const named = (key: Key) => `${variableOf(key)} (${key} in the file)`;

/** Of the settings that start with `only`, those that lack another. */
export function checkNeeds(values: Map<Key, unknown>, only = ''): string[] {
  return NEEDS.flatMap(([prefix, needed]) => {
    const given = [...values.keys()].find((key) => key.startsWith(prefix) && key.startsWith(only));
    if (!given) return [];
    return needed.filter((key) => !values.has(key)).map((key) => `${variableOf(given)} needs ${named(key)}`);
  });
}

/** What is wrong with settings that are each sound by themselves. */
export function crossCheck(
  service: ServiceName,
  required: readonly Key[],
  values: Map<Key, unknown>,
): string[] {
  const problems = required.filter((key) => !values.has(key)).map((key) => `${service} needs ${named(key)}`);
  problems.push(...checkNeeds(values));
  if (values.has('redis.caFile') && (values.get('redis.url') as string | undefined)?.startsWith('redis://')) {
    problems.push(`${variableOf('redis.caFile')} needs a URL that starts with rediss://`);
  }
  if (values.has('air') && values.has('radioFile'))
    problems.push(`Give a gateway ${named('air')} or ${named('radioFile')}, not both`);
  if (service === 'border') problems.push(...checkPartnerLink(values));
  if (values.has('tls.certFile')) return problems;

  const links = required.filter((key) => GRPC_PEERS.includes(key));
  if (LISTENS_FOR_GRPC.includes(service)) links.push('listen');
  if (service === 'call-control' || service === 'dispatch') links.push('peers');
  if (service === 'admin') links.push('dispatch');
  for (const key of links) {
    const addresses = [(values.get(key) ?? []) as string | string[]].flat();
    const far = addresses.find((address) => !isLoopback(parseAddress(address).host));
    if (!far) continue;
    problems.push(
      `${variableOf(key)}: ${far} is off loopback, which needs mutual TLS. ` +
        'Set TALKPATH_TLS_CA_FILE, _CERT_FILE and _KEY_FILE; "talkpath ca" makes them.',
    );
  }
  return problems;
}

function checkPartnerLink(values: Map<Key, unknown>): string[] {
  const addresses = ['listen', 'partnerAddress'].flatMap(
    (key) => (values.get(key) as string | undefined) ?? [],
  );
  if (addresses.length > 1)
    return [`Give a border ${named('listen')} or ${named('partnerAddress')}, not both`];
  const needsTls =
    values.has('tls.certFile') || addresses.some((address) => !isLoopback(parseAddress(address).host));
  if (!needsTls || [...values.keys()].some((key) => key.startsWith('partnerTls.'))) return [];
  return [
    'A border that uses TLS, or is off loopback, needs TALKPATH_PARTNER_TLS_CA_FILE, _CERT_FILE and _KEY_FILE.',
  ];
}
