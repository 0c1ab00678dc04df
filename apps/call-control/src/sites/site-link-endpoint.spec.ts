import { newMediaKey } from '@talkpath/media';
import { createClient, GrpcServer } from '@talkpath/platform';
import { asOctets, fromSite, toSite, wire } from '@talkpath/proto';
import { networkSchema } from '@talkpath/system-plan';
import pino from 'pino';
import { Subject } from 'rxjs';
import { until } from '../../../../test/support/until';
import { ControllerHost } from '../zone/controller-host';
import { Pace } from './pace';
import { SiteLinkEndpoint } from './site-link-endpoint';

const SITES = [1, 2];
const { path, responseDeserialize } = wire.SiteLinkServiceService.link;

it('bundles for a site of link version 2, and in the same busy zone never for one of version 1', async () => {
  const host = new ControllerHost({});
  const sites = SITES.map((code) => ({ code, controlChannel: 10 * code, trafficChannels: [10 * code + 1] }));
  const network = networkSchema.parse({ system: { code: 1 }, sites });
  host.run((controller, nowMs) => controller.provision({ network, visitors: [] }, nowMs));
  const server = new GrpcServer({});
  const metrics = { meter: { createCounter: () => ({ add: () => undefined }) } };
  const relays = { moved: new Subject(), addresses: [], setKey: () => undefined };
  new SiteLinkEndpoint({ metrics }, server, host, relays, pino({ enabled: false })).onModuleInit();
  await server.onApplicationBootstrap();
  const client = createClient(wire.SiteLinkServiceClient, server.address);

  // Each site speaks the version that is its code.
  const [old, current] = SITES.map((site) => {
    const heard = { bundles: 0, messages: [] };
    const stream = client
      .makeBidiStreamRequest(path, asOctets, responseDeserialize)
      .on('error', () => undefined);
    stream.on('data', (received) => {
      heard.bundles += Number(received.kind.$case === 'bundle');
      heard.messages.push(...toSite.open(received).messages);
    });
    stream.write(
      fromSite.encode({ type: 'hello', site, minVersion: 1, maxVersion: site, mediaKey: newMediaKey() }),
    );
    return heard;
  });
  try {
    await until(() => old.messages.length + current.messages.length === 2);
    // A slow machine could not send enough to make the zone busy.
    jest.spyOn(Pace.prototype, 'holdMsAt').mockReturnValue(20);
    const inOrder = Array.from({ length: 200 }, (_, at) => at + 1);
    for (const session of inOrder)
      for (const site of SITES)
        host.effects.next({ type: 'send', site, message: { type: 'lead', epoch: 1, session } });
    await until(() => [old, current].every(({ messages }) => messages.length > inOrder.length));
    expect([old.bundles, current.bundles > 0]).toEqual([0, true]);
    expect([old.messages[0].version, current.messages[0].version]).toEqual([1, 2]);
    for (const { messages } of [old, current])
      expect(messages.slice(1).map((lead) => lead.session)).toEqual(inOrder);
  } finally {
    client.close();
    server.onModuleDestroy();
    host.onModuleDestroy();
  }
}, 60_000);
