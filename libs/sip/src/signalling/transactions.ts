/** Requests and their responses, repeated until they get through (RFC 3261 §17, RFC 6026). */
import { randomBytes } from 'node:crypto';
import { type Header, headersOf, type SipRequest, type SipResponse, writeMessage } from './message';

const T1_MS = 500;
const T2_MS = 4_000;
/** Timers B, D, F, H, J, L and M. */
export const TRANSACTION_MS = 64 * T1_MS;
/** Past the longest that anything is left to ring. */
const RINGING_MS = 15 * 60_000;
const MAX_SERVED = 2_000;

const REASONS = {
  100: 'Trying',
  180: 'Ringing',
  182: 'Queued',
  200: 'OK',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  420: 'Bad Extension',
  480: 'Temporarily Unavailable',
  481: 'Call/Transaction Does Not Exist',
  486: 'Busy Here',
  487: 'Request Terminated',
  488: 'Not Acceptable Here',
  491: 'Request Pending',
  500: 'Server Internal Error',
  503: 'Service Unavailable',
  603: 'Decline',
};
export type Status = keyof typeof REASONS;

export const newToken = () => randomBytes(10).toString('hex');

export interface Outgoing {
  method: string;
  uri: string;
  sequence: number;
  to: string;
  /** From, Call-ID and any Route, which its ACK and its CANCEL repeat. */
  dialog: Header[];
  headers?: Header[];
  body?: string;
}

export interface Asked {
  /** For an INVITE. The CANCEL waits for a provisional response, and the final one is still reported (§9.1). */
  cancel(): void;
}

export interface Served {
  readonly request: SipRequest;
  /** For the To header, if the request had none. */
  readonly tag: string;
  respond(status: Status, headers?: Header[], body?: string): void;
  onCancel?: () => void;
  /** Of a final response to an INVITE. With no `ack`, none came. */
  onAck?: (ack: SipRequest | undefined) => void;
}

/** One retransmission timer and one deadline. */
class Timers {
  private repeater: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;

  repeat(send: () => void, longestMs: number, afterMs = T1_MS): void {
    this.stopRepeating();
    this.repeater = setTimeout(() => {
      send();
      this.repeat(send, longestMs, Math.min(2 * afterMs, longestMs));
    }, afterMs);
  }

  stopRepeating(): void {
    clearTimeout(this.repeater);
  }

  expire(afterMs: number, action: () => void): void {
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => {
      this.stopRepeating();
      action();
    }, afterMs);
  }

  close(): void {
    this.stopRepeating();
    clearTimeout(this.deadline);
  }
}

interface Client {
  timers: Timers;
  receive(response: SipResponse): void;
}

interface Server {
  timers: Timers;
  served: Served;
  last?: Buffer;
  awaitsAck: boolean;
}

/** Not by branch, which the ACK of a success does not share. With one peer, nothing forks. */
const keyOf = ({ callId, from, sequence }: SipRequest, method: string) =>
  `${callId} ${from.tag} ${sequence} ${method}`;

export class Transactions {
  private readonly clients = new Map<string, Client>();
  private readonly servers = new Map<string, Server>();

  constructor(
    private readonly sentBy: string,
    private readonly send: (datagram: Buffer) => void,
    private readonly onRequest: (served: Served) => void,
  ) {}

  /** `onResponse` gets `undefined` if no final response comes, and each repeat of an INVITE's success. */
  ask(request: Outgoing, onResponse: (response?: SipResponse) => void, branch = newBranch()): Asked {
    const { method, uri, sequence, to, dialog } = request;
    const invite = method === 'INVITE';
    const key = `${branch} ${method}`;
    const datagram = this.write(request, branch);
    const transmit = () => this.send(datagram);
    const timers = new Timers();
    let state: 'calling' | 'proceeding' | 'completed' = 'calling';
    let cancelled = false;

    const giveUp = () => {
      this.clients.delete(key);
      onResponse();
    };
    const sendCancel = () => {
      this.ask({ method: 'CANCEL', uri, sequence, to, dialog }, () => undefined, branch);
      timers.expire(TRANSACTION_MS, giveUp);
    };
    const receive = (response: SipResponse) => {
      const before = state;
      if (response.status < 200) {
        if (before === 'completed') return;
        state = 'proceeding';
        if (!invite) timers.repeat(transmit, T2_MS, T2_MS);
        else if (before === 'calling') {
          timers.stopRepeating();
          timers.expire(RINGING_MS, giveUp);
          if (cancelled) sendCancel();
        }
        return onResponse(response);
      }
      if (before !== 'completed') {
        state = 'completed';
        timers.stopRepeating();
        timers.expire(invite ? TRANSACTION_MS : 0, () => this.clients.delete(key));
      }
      const success = response.status < 300;
      if (invite && !success)
        this.send(this.write({ method: 'ACK', uri, sequence, to: response.to.text, dialog }, branch));
      if (before !== 'completed' || (invite && success)) onResponse(response);
    };

    this.clients.set(key, { timers, receive });
    timers.repeat(transmit, invite ? Infinity : T2_MS);
    timers.expire(TRANSACTION_MS, giveUp);
    transmit();
    return {
      cancel() {
        if (cancelled || state === 'completed') return;
        cancelled = true;
        timers.stopRepeating();
        if (state === 'proceeding') sendCancel();
      },
    };
  }

  /** For the ACK of a success, which has no response. Returns the function that sends it. */
  prepare(request: Outgoing): () => void {
    const datagram = this.write(request, newBranch());
    return () => this.send(datagram);
  }

  receive(message: SipRequest | SipResponse): void {
    if (message.status !== undefined)
      return this.clients.get(`${message.branch} ${message.method}`)?.receive(message);
    const invite = this.servers.get(keyOf(message, 'INVITE'));
    if (message.method === 'ACK') {
      if (!invite?.awaitsAck) return;
      invite.awaitsAck = false;
      invite.timers.stopRepeating();
      return invite.served.onAck?.(message);
    }
    const earlier = this.servers.get(keyOf(message, message.method));
    if (earlier) return earlier.last && this.send(earlier.last);

    const overloaded = this.servers.size >= MAX_SERVED;
    const cancels = message.method === 'CANCEL';
    const served = this.serve(message, (cancels && invite?.served.tag) || newToken(), !overloaded);
    if (overloaded && message.method === 'INVITE') served.respond(503);
    else if (!cancels) this.onRequest(served);
    else {
      served.respond(invite ? 200 : 481);
      invite?.served.onCancel?.();
    }
  }

  close(): void {
    for (const { timers } of [...this.clients.values(), ...this.servers.values()]) timers.close();
    this.clients.clear();
    this.servers.clear();
  }

  private serve(request: SipRequest, tag: string, remembered: boolean): Served {
    const key = keyOf(request, request.method);
    const respond = (status: Status, headers: Header[] = [], body?: string) => {
      const { from, to, callId, sequence, method } = request;
      const head: Header[] = [
        ...headersOf(request, 'via').map((via): Header => ['Via', via]),
        ['From', from.text],
        ['To', to.tag || status === 100 ? to.text : `${to.text};tag=${tag}`],
        ['Call-ID', callId],
        ['CSeq', `${sequence} ${method}`],
      ];
      const datagram = (server.last = writeMessage(
        `SIP/2.0 ${status} ${REASONS[status]}`,
        [...head, ...headers],
        body,
      ));
      this.send(datagram);
      if (status < 200 || this.servers.get(key) !== server) return;
      server.awaitsAck = method === 'INVITE';
      if (server.awaitsAck) server.timers.repeat(() => this.send(datagram), T2_MS);
      server.timers.expire(TRANSACTION_MS, () => {
        this.servers.delete(key);
        if (server.awaitsAck) server.served.onAck?.(undefined);
      });
    };
    const server: Server = { timers: new Timers(), served: { request, tag, respond }, awaitsAck: false };
    if (remembered) this.servers.set(key, server);
    return server.served;
  }

  private write({ method, uri, sequence, to, dialog, headers = [], body }: Outgoing, branch: string): Buffer {
    const head: Header[] = [
      ['Via', `SIP/2.0/UDP ${this.sentBy};branch=${branch};rport`],
      ['Max-Forwards', '70'],
      ['To', to],
      ...dialog,
      ['CSeq', `${sequence} ${method}`],
    ];
    return writeMessage(`${method} ${uri} SIP/2.0`, [...head, ...headers], body);
  }
}

const newBranch = () => `z9hG4bK${newToken()}`;
