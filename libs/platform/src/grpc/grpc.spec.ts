import { once } from 'node:events';
import { type ServerDuplexStream, type ServiceError, status } from '@grpc/grpc-js';
import { Module } from '@nestjs/common';
import { wire } from '@talkpath/proto';
import pino from 'pino';
import { until } from '../../../../test/support/until';
import { bootService, createClient, GrpcServer, keepOpen, ServedStream } from '..';

type Served = ServedStream<wire.ControlRequest, wire.ControlResponse>;
const claim = (epoch: number): wire.ControlRequest => ({ kind: { $case: 'claim', value: { epoch } } });

let owned: { close(): unknown }[] = [];
afterEach(async () => {
  for (const thing of owned.reverse()) await thing.close();
  owned = [];
});

@Module({})
class TestModule {}

async function serve(listen?: string, sibling: object = {}) {
  const streams: Served[] = [];
  const epochs: number[] = [];
  const closures: string[] = [];
  const control = (call: ServerDuplexStream<wire.ControlRequest, wire.ControlResponse>) =>
    streams.push(
      new ServedStream(call, {
        maxBacklogMessages: 100,
        onClose: (reason) => closures.push(reason),
        onMessage: ({ kind }) => {
          if (kind?.$case !== 'claim') throw new Error('not a claim');
          epochs.push(kind.value.epoch);
        },
      }),
    );
  const handlers = (server: GrpcServer) => ({
    onModuleInit: () => server.addService(wire.MediaRelayServiceService, { control }),
  });
  const providers = [
    GrpcServer,
    { provide: 'handlers', inject: [GrpcServer], useFactory: handlers },
    { provide: 'sibling', useValue: sibling },
  ];
  const options = { listen, logger: pino({ level: 'silent' }) };
  const service = await bootService('test', { module: TestModule, providers }, options);
  owned.push(service);
  return { ...service, address: service.get(GrpcServer).address, streams, epochs, closures };
}

function connect(address: string) {
  const client = createClient(wire.MediaRelayServiceClient, address);
  owned.push(client);
  return client;
}

function follow(address: string) {
  const client = connect(address);
  const changes: string[] = [];
  const ports: number[] = [];
  const stream = keepOpen<wire.ControlRequest, wire.ControlResponse>({
    open: () => client.control(),
    maxBacklogMessages: 100,
    onUp: () => changes.push('up'),
    onDown: ({ message }) => changes.push(`down: ${message}`),
    onMessage: ({ udpPort }) => {
      if (udpPort === 0) throw new Error('no port');
      ports.push(udpPort);
    },
  });
  owned.push(stream);
  return { stream, changes, ports };
}

describe('the server', () => {
  it('takes a free loopback port by default', async () => {
    expect((await serve()).address).toMatch(/^127\.0\.0\.1:[1-9]\d*$/);
  });

  it('says that a port is taken, and stops what had started', async () => {
    const { address } = await serve();
    const onModuleDestroy = jest.fn();
    await expect(serve(address, { onModuleDestroy })).rejects.toThrow(
      `Cannot listen on ${address}: the port is already in use`,
    );
    expect(onModuleDestroy).toHaveBeenCalledTimes(1);
  });

  it('refuses an address without a port', async () => {
    await expect(serve('127.0.0.1')).rejects.toThrow('not an address of the form host:port');
  });

  it('closes with a stream open, any number of times', async () => {
    const server = await serve();
    const { stream } = follow(server.address);
    await until(() => stream.up);
    await Promise.all([server.close(), server.close()]);
    await until(() => !stream.up && server.closures.length > 0);
    expect(server.closures).toHaveLength(1);
  });

  it('takes a message of 8 MiB, and not one octet more', async () => {
    const server = await serve();
    const { path } = wire.MediaRelayServiceService.control;
    const same = (octets: Buffer) => octets;
    const call = connect(server.address).makeBidiStreamRequest(path, same, same);
    const failure = once(call, 'error') as Promise<[ServiceError]>;
    const padded = (octets: number) => {
      const writer = wire.ControlRequest.encode(claim(1));
      // An unknown field, after a claim of 4 octets, its own tag and a length of 4.
      return Buffer.from(
        writer
          .uint32((15 << 3) | 2)
          .bytes(Buffer.alloc(octets - 9))
          .finish(),
      );
    };
    const [most, over] = [padded(8 << 20), padded((8 << 20) + 1)];
    expect(most).toHaveLength(8 << 20);
    call.write(most);
    await until(() => server.epochs.length === 1);
    call.write(over);
    expect([(await failure)[0].code, server.epochs]).toEqual([status.RESOURCE_EXHAUSTED, [1]]);
  });

  it('serves 256 calls on a connection, and makes the next wait', async () => {
    const server = await serve();
    const client = connect(server.address);
    const open = () => client.control().on('error', () => undefined);
    const first = open();
    await once(first, 'metadata');
    const others = Array.from({ length: 256 }, open);
    await until(() => server.streams.length >= 256);
    first.write(claim(1));
    await until(() => server.epochs.length === 1);
    expect(server.streams).toHaveLength(256);
    first.cancel();
    await until(() => server.streams.length === 257);
    for (const call of others) call.cancel();
  });

  it('cuts off a reader that has stopped reading', async () => {
    const server = await serve();
    const call = connect(server.address).control();
    const failure = once(call, 'error') as Promise<[ServiceError]>;
    await once(call, 'metadata');
    const [served] = server.streams;
    // grpc-js pauses its socket only for a message that comes while it is reading. Otherwise it buffers without end.
    call.once('data', () => call.pause());
    await until(() => {
      for (let count = 0; count < 90; count++) served.send({ udpPort: 1 });
      return !served.open;
    });
    call.resume();
    expect((await failure)[0].code).toBe(status.RESOURCE_EXHAUSTED);
    expect(server.closures).toEqual(['the reader fell too far behind']);
  });
});

describe('keepOpen', () => {
  it('delivers bursts in order, both ways', async () => {
    const server = await serve();
    const { stream, ports } = follow(server.address);
    expect(stream.send(claim(99))).toBe(false);
    await until(() => stream.up);
    const numbers = Array.from({ length: 90 }, (_, at) => at + 1);
    for (const number of numbers) {
      stream.send(claim(number));
      server.streams[0].send({ udpPort: number });
    }
    await until(() => ports.length === 90 && server.epochs.length === 90);
    expect([ports, server.epochs]).toEqual([numbers, numbers]);
  });

  it('finds a restarted server, and reports each change once', async () => {
    const first = await serve();
    const { stream, changes } = follow(first.address);
    await until(() => stream.up);
    await first.close();
    await until(() => !stream.up);
    const second = await serve(first.address);
    await until(() => stream.up);
    stream.close();
    await until(() => second.closures.length > 0);
    expect(changes).toEqual(['up', expect.stringMatching(/^down/), 'up']);
  });

  it.each<[string, (client: ReturnType<typeof follow>['stream'], served: Served) => void]>([
    ['not a claim', (client) => client.send({})],
    ['no port', (_, served) => served.send({ udpPort: 0 })],
    ['the server ended the stream', (_, served) => served.close(status.OK)],
    [
      'the server fell too far behind',
      (client) => {
        while (client.send(claim(1)));
      },
    ],
  ])('opens a new stream after "%s"', async (reason, upset) => {
    const server = await serve();
    const { stream, changes } = follow(server.address);
    await until(() => stream.up);
    upset(stream, server.streams[0]);
    await until(() => changes.length >= 3);
    expect(changes).toEqual(['up', expect.stringContaining(reason), 'up']);
  });
});
