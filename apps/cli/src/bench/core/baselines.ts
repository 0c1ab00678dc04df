/** The least that each transport can cost: servers that do nothing else, each in a process of its own. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import type { ServerDuplexStream } from '@grpc/grpc-js';
import { Daemon, freeAddress } from '@talkpath/local-cluster';
import { Authority, watchIdentity } from '@talkpath/pki';
import { GrpcServer, parseAddress } from '@talkpath/platform';
import { asOctets, wire } from '@talkpath/proto';
import type { Lifetime } from '../../up/lifetime';

export type Baseline = 'echo' | 'forwarder';

/** It takes the place of call-control, with the same certificate and the same method. */
async function serveEcho(listen: string, dataDir: string): Promise<void> {
  const authority = await Authority.open(join(dataDir, 'ca'));
  const { identity } = await watchIdentity(authority.filesOf('call-control-1'));
  const server = new GrpcServer({ listen, identity });
  const link = {
    ...wire.SiteLinkServiceService.link,
    requestDeserialize: asOctets,
    responseSerialize: asOctets,
  };
  server.addService(
    { link },
    {
      link: (call: ServerDuplexStream<Buffer, Buffer>) =>
        call.on('data', (octets: Buffer) => call.write(octets)),
    },
  );
  await server.onApplicationBootstrap();
}

/** A packet's first two words are the ports, on the sender's host, that get a copy. */
async function serveForwarder(listen: string): Promise<void> {
  const { host, port } = parseAddress(listen);
  const socket = createSocket({ type: 'udp4', recvBufferSize: 4 << 20 });
  socket.on('message', (packet, from) => {
    if (packet.length >= 4)
      for (const at of [0, 2]) socket.send(packet, packet.readUInt16BE(at), from.address);
  });
  await once(socket.bind(port, host), 'listening');
}

export async function serveBaseline(baseline: Baseline, port: number, dataDir: string): Promise<void> {
  const listen = `127.0.0.1:${port}`;
  await (baseline === 'echo' ? serveEcho(listen, dataDir) : serveForwarder(listen));
  process.stdout.write('ready\n');
}

export async function startBaseline(
  baseline: Baseline,
  lifetime: Lifetime,
  dataDir: string,
): Promise<{ server: Daemon; address: string }> {
  const address = await freeAddress();
  const server = new Daemon({
    name: `The ${baseline}`,
    command: process.execPath,
    args: [__filename, 'bench', 'baseline', baseline, `${parseAddress(address).port}`, dataDir],
    logFile: join(dataDir, `${baseline}.log`),
    readyLine: /^ready/m,
    onFailure: lifetime.fail,
  });
  lifetime.own({ close: () => server.stop() });
  await server.restart();
  return { server, address };
}
