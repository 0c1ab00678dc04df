import { HttpException, Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { CONSOLE_PATH, type ConsoleNews, HEARTBEAT_MS } from '@talkpath/live-view';
import { createClient, LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { api } from '@talkpath/proto';
import { type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { HttpAccess } from '../access/http-access';
import { Directory } from '../live/directory';
import type { AdminOptions } from '../options';
import { Position } from './position';

const MAX_CONSOLES = 200;
const MAX_MESSAGE_OCTETS = 16 << 10;
/** A page that misses one ping is dropped, so that a dead one cannot hold the floor. */
const PING_MS = 5 * HEARTBEAT_MS;

/** Accepts the pages' WebSockets, and gives each a position at the dispatch service. */
@Injectable()
export class ConsoleGateway implements OnModuleInit, OnModuleDestroy {
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_OCTETS });
  private clients: api.DispatchServiceClient[] = [];

  constructor(
    @Inject(OPTIONS) private readonly options: AdminOptions,
    @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
    @Inject(HttpAccess) private readonly access: HttpAccess,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.clients = (this.options.dispatch ?? []).map((address) =>
      createClient(api.DispatchServiceClient, address),
    );
    const server = this.host.httpAdapter.getHttpServer() as Server;
    server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
      socket.on('error', () => socket.destroy());
      this.upgrade(request, socket, head).catch((error: Error) => {
        if (error instanceof HttpException) return refuse(socket, error.getStatus(), error.message);
        this.logger.warn({ reason: error.message }, 'Could not admit a console');
        refuse(socket, 503, 'The log-in cannot be checked now');
      });
    });
  }

  onModuleDestroy(): void {
    for (const socket of this.sockets.clients) socket.terminate();
    this.sockets.close();
    for (const client of this.clients) client.close();
  }

  private async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    if (request.url !== CONSOLE_PATH) return refuse(stream, 404, `The only WebSocket is at ${CONSOLE_PATH}`);
    const grant = await this.access.admit(request, 'dispatch');
    if (this.sockets.clients.size >= MAX_CONSOLES)
      return refuse(stream, 503, `At most ${MAX_CONSOLES} consoles`);
    this.sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on(
        'close',
        grant.onRevoked(() => socket.terminate()),
      );
      watchOver(socket);
      const client = this.clients.at(0);
      if (client)
        return void new Position(socket, client, grant.secret, this.directory, () => this.passOver(client));
      const news: ConsoleNews = { type: 'fault', reason: 'No dispatch service is configured' };
      socket.send(JSON.stringify(news));
      socket.close();
    });
  }

  /** The page connects again by itself, and then gets the next replica. */
  private passOver(client: api.DispatchServiceClient): void {
    if (this.clients[0] === client) this.clients = [...this.clients.slice(1), client];
  }
}

function watchOver(socket: WebSocket): void {
  let answered = true;
  const timer = setInterval(() => {
    if (!answered) return socket.terminate();
    answered = false;
    socket.ping();
  }, PING_MS);
  socket.on('pong', () => (answered = true)).on('close', () => clearInterval(timer));
}

function refuse(socket: Duplex, status: number, reason: string): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Type: text/plain`;
  socket.end(`${head}\r\n\r\n${reason}\n`, () => socket.destroy());
}
