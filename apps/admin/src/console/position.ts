import {
  type CallOptions,
  type ClientReadableStream,
  Metadata,
  type ServiceError,
  status,
} from '@grpc/grpc-js';
import {
  AUDIO_HEADER_OCTETS,
  type ConsoleGroup,
  type ConsoleNews,
  type ConsoleOrder,
  type ConsoleRequest,
} from '@talkpath/live-view';
import { api } from '@talkpath/proto';
import { groupId } from '@talkpath/trunking';
import { createHash } from 'node:crypto';
import { debounceTime } from 'rxjs';
import type { WebSocket } from 'ws';
import type { Directory } from '../live/directory';
import { callBackOf, changeOf, groupOf, OUTCOMES } from './news';
import { Press } from './press';
import { readRequest } from './read-request';

/** Long enough to wait for a radio's call to end, and then to send it the longest data. */
const ORDER_TIMEOUT_MS = 90_000;
/** The dispatch service hears of a change to the plan at about the same time as admin. */
const REGROUP_MS = 500;
/** Speech is dropped for a page that is this far behind, and the page itself at the second. */
const AUDIO_BACKLOG_OCTETS = 256 << 10;
const MAX_BACKLOG_OCTETS = 8 << 20;
const MAX_REQUESTS_PER_SECOND = 50;
const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;

/** What the page leaves to the service. Protobuf needs a value for each. */
const DEFAULTS = {
  idempotencyKey: '',
  alias: '',
  intervalSeconds: 0,
  seconds: 0,
  silent: false,
  receive: false,
  pageSize: 0,
  pageToken: '',
};

type Unary<Response> = (
  request: object,
  metadata: Metadata,
  options: CallOptions,
  answered: (error: ServiceError | null, response: Response) => void,
) => unknown;

/** Joins one page to the dispatch service, which judges everything by that page's own session. */
export class Position {
  private readonly metadata = new Metadata();
  private vocoder = false;
  private watch: ClientReadableStream<api.WatchResponse> | undefined;
  private listening: ClientReadableStream<api.ListenResponse> | undefined;
  private press: Press | undefined;
  private rate = { sinceMs: 0, requests: 0 };

  constructor(
    private readonly socket: WebSocket,
    private readonly client: api.DispatchServiceClient,
    secret: string,
    private readonly directory: Directory,
    private readonly onUnavailable: () => void,
  ) {
    this.metadata.set('authorization', `Bearer ${secret}`);
    socket.on('message', (data: Buffer, binary) => (binary ? this.press?.say(data) : this.receive(data)));
    const regrouping = directory.regrouped.pipe(debounceTime(REGROUP_MS)).subscribe(() => {
      this.listGroups().then(
        (groups) => this.tell({ type: 'groups', groups }),
        (error: ServiceError) => this.lose(error),
      );
    });
    socket.on('close', () => {
      regrouping.unsubscribe();
      this.watch?.cancel();
      this.listening?.cancel();
      this.press?.release();
    });
    this.open().catch((error: ServiceError) => this.lose(error));
  }

  private async listGroups(): Promise<ConsoleGroup[]> {
    const groups: ConsoleGroup[] = [];
    let pageToken = '';
    do {
      const page = await this.ask<api.ListGroupsResponse>('listGroups', { pageSize: 1_000, pageToken });
      groups.push(...page.groups.filter(({ enabled }) => enabled).map(groupOf));
      pageToken = page.nextPageToken;
    } while (pageToken);
    return groups;
  }

  private async open(): Promise<void> {
    const { unit, pcm } = await this.ask<api.GetSessionResponse>('getSession', {});
    const groups = await this.listGroups();
    if (this.socket.readyState !== this.socket.OPEN) return;
    this.vocoder = pcm;
    this.tell({ type: 'session', unit, vocoder: pcm, groups });

    const topics = [api.Topic.CALLS, api.Topic.MESSAGES, api.Topic.GROUPS, api.Topic.PHONE_PATCHES];
    this.watch = this.client
      .watch({ topics, groups: [], resumeToken: '' }, this.metadata)
      .on('data', ({ reset, changes, staleZones }: api.WatchResponse) =>
        this.tell({ type: 'changes', reset, changes: changes.map(changeOf), staleZones }),
      )
      .on('error', (error: ServiceError) => this.lose(error))
      .on('end', () => this.socket.close(TRY_AGAIN_LATER));
  }

  private receive(data: Buffer): void {
    const nowMs = performance.now();
    if (nowMs - this.rate.sinceMs > 1_000) this.rate = { sinceMs: nowMs, requests: 0 };
    if (++this.rate.requests > MAX_REQUESTS_PER_SECOND)
      return this.end(POLICY_VIOLATION, `At most ${MAX_REQUESTS_PER_SECOND} requests a second`);
    const request = readRequest(data.toString());
    if (typeof request === 'string') return this.end(POLICY_VIOLATION, request);
    switch (request.type) {
      case 'order':
        return this.order(request.serial, request.order);
      case 'listen':
        return this.listen(request.groups);
      case 'talk':
        return this.talk(request);
      case 'release':
        return this.press?.release();
    }
  }

  private order(serial: number, { method, ...fields }: ConsoleOrder): void {
    const data = 'hex' in fields && { data: Buffer.from(fields.hex, 'hex') };
    this.ask<Partial<api.CheckRadioResponse & api.ListCallBacksResponse>>(method, {
      ...DEFAULTS,
      ...fields,
      ...data,
    }).then(
      ({ outcome = 0, status, callBacks: listed }) => {
        const callBacks = listed?.map((callBack) => callBackOf(callBack, this.directory));
        this.tell({ type: 'answer', serial, outcome: OUTCOMES[outcome], status, callBacks });
      },
      (error: ServiceError) => this.tell({ type: 'answer', serial, error: reasonOf(error) }),
    );
  }

  private listen(groups: number[]): void {
    this.listening?.cancel();
    if (!this.vocoder) return;
    let lastSilenced = '';
    this.listening = this.client
      .listen({ groups, format: api.AudioFormat.PCM }, this.metadata)
      .on('data', ({ callId, audio, silenced }: api.ListenResponse) => {
        if (silenced && lastSilenced !== (lastSilenced = callId + silenced))
          this.tell({ type: 'fault', reason: `A transmission cannot be heard: ${silenced}` });
        if (audio.length === 0 || this.socket.bufferedAmount > AUDIO_BACKLOG_OCTETS) return;
        const header = createHash('sha256').update(callId).digest().subarray(0, AUDIO_HEADER_OCTETS);
        this.socket.send(Buffer.concat([header, audio]));
      })
      .on('error', (error: ServiceError) => {
        if (error.code === status.CANCELLED) return;
        // Opening afresh mends a broken stream, but not one that was refused.
        if (error.code === status.UNAVAILABLE || error.code === status.RESOURCE_EXHAUSTED) this.lose(error);
        else this.tell({ type: 'fault', reason: `Listening has stopped: ${reasonOf(error)}` });
      });
  }

  private talk({ serial, to, emergency, broadcast }: Extract<ConsoleRequest, { type: 'talk' }>): void {
    const fullRate =
      'group' in to && this.directory.registers.group(groupId(to.group))?.codec === 'full-rate';
    this.press?.release();
    this.press = new Press(
      this.client.talk(this.metadata),
      { to, emergency, broadcast, fullRate },
      this.vocoder,
      (state, reason) => this.tell({ type: 'talk', serial, state, reason }),
    );
  }

  private ask<Response>(method: ConsoleOrder['method'] | 'getSession' | 'listGroups', request: object) {
    const call = this.client[method].bind(this.client) as unknown as Unary<Response>;
    const options = { deadline: Date.now() + ORDER_TIMEOUT_MS };
    return new Promise<Response>((resolve, reject) => {
      call(request, this.metadata, options, (error, response) => (error ? reject(error) : resolve(response)));
    });
  }

  private tell(news: ConsoleNews): void {
    if (this.socket.bufferedAmount > MAX_BACKLOG_OCTETS) this.socket.terminate();
    else this.socket.send(JSON.stringify(news));
  }

  private lose(error: ServiceError): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    if (error.code === status.UNAVAILABLE) this.onUnavailable();
    this.end(TRY_AGAIN_LATER, reasonOf(error));
  }

  private end(code: number, reason: string): void {
    this.tell({ type: 'fault', reason });
    this.socket.close(code);
  }
}

/** The library's own words for a failed connection name inner addresses. */
const reasonOf = ({ code, details, message }: ServiceError) =>
  code === status.UNAVAILABLE && /connect/i.test(message)
    ? 'The dispatch service cannot be reached'
    : details || message;
