import { newMediaKey } from '@talkpath/media';
import { GrpcServer, ServedStream } from '@talkpath/platform';
import { BUNDLES, fromSite, toSite, wire } from '@talkpath/proto';
import { until } from '../../../test/support/until';
import { CoreLink } from './core-link';

const LEAD = { type: 'lead', epoch: 1, session: 1 };
const release = (reason) => ({
  type: 'command',
  epoch: 1,
  session: 1,
  command: { type: 'release', callId: 'c', reason },
});
const event = (event) => ({ type: 'event', session: 1, event });
const FREE = event({ type: 'channel-free', callId: 'c', channel: 2 });
const TALK = event({ type: 'talk-start', callId: 'c', unit: 7, emergency: false });

it('bundles only while call control does, and holds nothing after a call is cut short', async () => {
  const packets = [];
  const heard = [];
  let served;
  const server = new GrpcServer({});
  const link = { ...wire.SiteLinkServiceService.link, responseSerialize: (octets) => octets };
  const onMessage = (received) =>
    packets.push(fromSite.open(received).messages.map((message) => message.event?.type ?? message.type));
  server.addService({ link }, { link: (call) => (served = new ServedStream(call, { onMessage })) });
  await server.onApplicationBootstrap();
  const site = new CoreLink({
    ...{ address: server.address, site: 1, mediaKey: newMediaKey(), onDown: () => undefined },
    onMessage: (message) => heard.push(message),
  });
  const bundle = (...messages) => toSite.bundle(messages.map(toSite.encode), BUNDLES.maxHoldMs);
  async function packetsAfter(octets) {
    heard.length = packets.length = 0;
    served.send(octets);
    await until(() => heard.length > 0);
    for (const message of [FREE, TALK]) site.send(message);
    await until(() => packets.flat().length === 2);
    return packets;
  }

  try {
    await until(() => packets.length > 0);
    const apart = [['channel-free'], ['talk-start']];
    expect(await packetsAfter(bundle(LEAD, release('hold-expired')))).toEqual([apart.flat()]);
    expect(heard).toEqual([LEAD, release('hold-expired')]);
    expect(await packetsAfter(toSite.encode(LEAD))).toEqual(apart);
    expect(await packetsAfter(bundle(release('pre-empted')))).toEqual(apart);
  } finally {
    site.close();
    server.onModuleDestroy();
  }
});
