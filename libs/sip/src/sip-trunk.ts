import type { RemoteInfo, Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { isIPv6, SocketAddress } from 'node:net';
import { setImmediate as flushed } from 'node:timers/promises';
import { formatAddress, type HostPort, listenError, parseAddress } from '@talkpath/platform';
import { RtpPorts } from './media/rtp-ports';
import { ALLOW, type CallHost, SipCall } from './signalling/call';
import { Dialog } from './signalling/dialog';
import { listOf, quoted, readMessage, readParty, type SipRequest, sipUri } from './signalling/message';
import { Presence } from './signalling/presence';
import { type Served, Transactions } from './signalling/transactions';
import { bindUdp } from './socket';

const LOOKUP_MS = 60_000;
const SIP_PORT = 5060;

export interface SipTrunkOptions {
  /** The exchange's `host:port`. Nothing from anywhere else is heard. */
  address: string;
  /** For SIP. RTP uses the same host. 127.0.0.1:5060 by default. */
  listen?: string;
  /** The IP address at which the exchange finds this end, if it is not that of `listen`. */
  advertise?: string;
  /** Such as `10000-10099`. By default, any free ports. */
  rtpPorts?: string;
  /** The most calls that may be dialled or answered at once. */
  lines: number;
  /** The host in SIP addresses, if it is not that of `address`. */
  domain?: string;
  username?: string;
  password?: string;
  register?: boolean;
}

export interface SipListener {
  /** It must be answered or hung up. The numbers are as the exchange gave them, and may hold anything. */
  offered(call: SipCall, numbers: { called: string; caller: string }): void;
  /** `fault` has changed. */
  changed(): void;
  dropped(why: 'stranger' | 'stray-rtp' | 'malformed', from: string): void;
  failed(error: unknown): void;
}

/** A SIP user agent over UDP, with one exchange for its only peer. */
export class SipTrunk {
  /** Where it listens. */
  readonly address: string;
  private readonly calls = new Map<string, SipCall>();
  private readonly host: CallHost;
  private readonly presence: Presence;
  private readonly exchange: HostPort;
  /** What the exchange's name stands for. Requests go to the first. */
  private exchangeHosts: string[] = [];
  private lookups: NodeJS.Timeout | undefined;
  private closed = false;

  static async open(options: SipTrunkOptions, listener: SipListener): Promise<SipTrunk> {
    const { listen = `127.0.0.1:${SIP_PORT}`, advertise, lines, rtpPorts } = options;
    const { host, port } = parseAddress(listen);
    if (!advertise && (host === '0.0.0.0' || host === '::'))
      throw new Error(
        `To listen for the PBX on ${listen}, set pbx.advertise to the address at which it finds this service`,
      );
    const socket = await bindUdp(host, port).catch((error: Error) =>
      Promise.reject(listenError(listen, error)),
    );
    const ports = new RtpPorts((from) => listener.dropped('stray-rtp', from));
    const trunk = new SipTrunk(options, listener, socket, ports);
    await ports.bind(host, lines, rtpPorts).catch(async (error: unknown) => {
      await trunk.close();
      throw error;
    });
    await trunk.lookUp();
    trunk.lookups = setInterval(() => void trunk.lookUp(), LOOKUP_MS);
    return trunk;
  }

  private constructor(
    private readonly options: SipTrunkOptions,
    private readonly listener: SipListener,
    private readonly socket: Socket,
    private readonly ports: RtpPorts,
  ) {
    const { advertise, domain, username, password, register = false } = options;
    const { address: host, port } = socket.address();
    const sentBy = formatAddress({ host: advertise ?? host, port });
    const user = username ?? 'talkpath';
    this.address = formatAddress({ host, port });
    this.exchange = parseAddress(options.address);
    this.host = {
      transactions: new Transactions(
        sentBy,
        (datagram) => this.send(datagram),
        (served) => this.serve(served),
      ),
      credentials: username && password ? { username, password } : undefined,
      domain: domain ?? options.address.replace(new RegExp(`:${SIP_PORT}$`), ''),
      contact: `<${sipUri(user, sentBy)}>`,
      mediaHost: advertise ?? host,
      isExchange: (other) => this.exchangeHosts.includes(other),
      openRtp: () => ports.open(),
      forget: ({ dialog }) => void this.calls.delete(keyOf(dialog.callId, dialog.localTag)),
    };
    this.presence = new Presence(this.host, user, register, () => listener.changed());
    socket.on('message', (datagram, from) => this.receive(datagram, from));
  }

  /** Why the exchange seems to be of no use. Calls are tried even so, since not every exchange answers OPTIONS. */
  get fault(): string | undefined {
    return this.exchangeHosts.length === 0 ? `${this.exchange.host} has no address` : this.presence.fault;
  }

  /** Starts to register, or to check that the exchange is there. */
  watch(): void {
    this.presence.check();
  }

  dial(number: string, caller: { number: string; name: string }): SipCall {
    const { domain } = this.host;
    const named = (user: string) => `${caller.name && `${quoted(caller.name)} `}<${sipUri(user, domain)}>`;
    const uri = sipUri(number, domain);
    // An exchange finds the account by From, and the caller by the other.
    const dialog = new Dialog(this.host, named(this.options.username ?? caller.number), `<${uri}>`, uri);
    const call = new SipCall(this.host, dialog);
    call.dial([['P-Asserted-Identity', named(caller.number)]]);
    return this.keep(call);
  }

  async close(): Promise<void> {
    clearInterval(this.lookups);
    for (const call of this.calls.values()) call.hangUp(503);
    this.presence.close();
    this.host.transactions.close();
    this.closed = true;
    await flushed();
    this.ports.close();
    this.socket.close();
  }

  /** The last addresses stay in use while the name service is down. */
  private async lookUp(): Promise<void> {
    const family = isIPv6(parseAddress(this.address).host) ? 6 : 4;
    const found = await lookup(this.exchange.host, { all: true, family }).catch(() => []);
    const hosts = found.flatMap(({ address, family: its }) =>
      its === family ? new SocketAddress({ address, family: `ipv${family}` }).address : [],
    );
    if (hosts.length > 0) this.exchangeHosts = hosts.sort();
  }

  private send(datagram: Buffer): void {
    const host = this.exchangeHosts.at(0);
    if (host && !this.closed) this.socket.send(datagram, this.exchange.port, host);
  }

  /** A stranger gets no answer, so a scanner learns nothing and a forged address reflects nothing. */
  private receive(datagram: Buffer, { address, port }: RemoteInfo): void {
    const { listener, host } = this;
    if (this.closed) return;
    if (!host.isExchange(address) || port !== this.exchange.port)
      return listener.dropped('stranger', formatAddress({ host: address, port }));
    // Blank lines keep a path through NAT open (RFC 5626 §3.5).
    if (datagram.length <= 4) return;
    try {
      const message = readMessage(datagram);
      if (message) host.transactions.receive(message);
      else listener.dropped('malformed', address);
    } catch (error) {
      listener.failed(error);
    }
  }

  private serve(served: Served): void {
    const { request } = served;
    const { method, callId, to } = request;
    const required = listOf(request, 'require');
    if (!ALLOW[1].split(', ').includes(method)) return served.respond(405, [ALLOW]);
    if (required.length > 0) return served.respond(420, [['Unsupported', required.join(', ')]]);
    const known = to.tag && this.calls.get(keyOf(callId, to.tag));
    if (known) return known.serve(served);
    if (method === 'OPTIONS' && !to.tag) return served.respond(200, [ALLOW, ['Accept', 'application/sdp']]);
    if (method !== 'INVITE' || to.tag) return served.respond(481);

    const call = new SipCall(this.host, Dialog.of(this.host, request, served.tag));
    if (!call.receive(served)) return;
    // To a trunk that has registered, an exchange sends its calls by the Contact, with the number in To.
    const called = request.user === this.options.username ? to.user : request.user;
    this.listener.offered(this.keep(call), { called, caller: callerOf(request) });
  }

  private keep(call: SipCall): SipCall {
    this.calls.set(keyOf(call.dialog.callId, call.dialog.localTag), call);
    return call;
  }
}

/** From may hold only the trunk's account. Remote-Party-ID is the older header, which some exchanges still prefer. */
function callerOf(invite: SipRequest): string {
  const [asserted, remote] = ['p-asserted-identity', 'remote-party-id'].map((name) =>
    listOf(invite, name).at(0),
  );
  const withheld =
    listOf(invite, 'privacy').some((kind) => kind.toLowerCase() !== 'none') ||
    /;\s*privacy="?(full|uri)/i.test(remote ?? '');
  return withheld ? '' : (readParty(asserted ?? remote) ?? invite.from).user;
}

const keyOf = (callId: string, localTag: string) => `${callId} ${localTag}`;
