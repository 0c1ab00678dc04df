/** Offers and answers (RFC 3264) of one G.711 stream, with its keys (RFC 4733). */
import { isIPv6 } from 'node:net';
import { type MediaDescription, parse, write } from 'sdp-transform';

export type Law = 'PCMU' | 'PCMA';

const LAWS: { codec: Law; payload: number }[] = [
  { codec: 'PCMU', payload: 0 },
  { codec: 'PCMA', payload: 8 },
];
const EVENTS = 'telephone-event';
/** What this end offers, and so what it receives, whichever number the answer has. */
export const EVENT_PAYLOAD = 101;
const MAX_STREAMS = 8;

const OPPOSITES = {
  sendrecv: 'sendrecv',
  sendonly: 'recvonly',
  recvonly: 'sendonly',
  inactive: 'inactive',
} as const;

/** What the exchange has described. */
export interface Media {
  /** Absent while it gives the null address, which is an old way to hold a call. */
  host?: string;
  port: number;
  direction: keyof typeof OPPOSITES;
  /** In its order of preference. */
  laws: typeof LAWS;
  eventPayload?: number;
  /** An answer has a line for each stream of the offer. The one that is used is `undefined`. */
  streams: (Pick<MediaDescription, 'type' | 'protocol' | 'payloads'> | undefined)[];
}

/** `undefined` if it has no stream that can be used. */
export function readMedia(text: string): Media | undefined {
  const session = parse(text);
  if (session.media.length > MAX_STREAMS || session.media.some(({ type }) => !type)) return undefined;
  for (const stream of session.media) {
    const { type, protocol, port, rtp, payloads = '', connection = session.connection } = stream;
    if (type !== 'audio' || protocol !== 'RTP/AVP' || !(port >= 1 && port <= 0xffff) || !connection?.ip)
      continue;
    const formats = (String(payloads).match(/\d+/g) ?? []).map(Number).flatMap((payload) => {
      const mapped = rtp.find((format) => format.payload === payload);
      const codec = String(mapped?.codec ?? LAWS.find((law) => law.payload === payload)?.codec).toUpperCase();
      return payload < 128 && (mapped?.rate ?? 8_000) === 8_000 ? { payload, codec } : [];
    });
    const laws = formats.flatMap(({ codec, payload }) =>
      codec === 'PCMU' || codec === 'PCMA' ? ({ codec, payload } as const) : [],
    );
    if (laws.length === 0) continue;
    return {
      host: connection.ip === '0.0.0.0' ? undefined : String(connection.ip),
      port,
      direction: stream.direction ?? session.direction ?? 'sendrecv',
      laws,
      eventPayload: formats.find(({ codec }) => codec === EVENTS.toUpperCase())?.payload,
      streams: session.media.map((other) =>
        other === stream
          ? undefined
          : { type: other.type, protocol: other.protocol, payloads: other.payloads },
      ),
    };
  }
  return undefined;
}

/** An offer, or the answer to `offer`. */
export function writeDescription(
  { id, version, host, port }: { id: number; version: number; host: string; port: number },
  offer?: Media,
): string {
  const eventPayload = offer ? offer.eventPayload : EVENT_PAYLOAD;
  const events = eventPayload === undefined ? [] : [{ codec: EVENTS, payload: eventPayload }];
  const formats = [...(offer?.laws.slice(0, 1) ?? LAWS), ...events];
  const audio = {
    type: 'audio',
    port,
    protocol: 'RTP/AVP',
    payloads: formats.map(({ payload }) => payload).join(' '),
    rtp: formats.map((format) => ({ ...format, rate: 8_000 })),
    fmtp: events.map(({ payload }) => ({ payload, config: '0-15' })),
    ptime: 20,
    direction: OPPOSITES[offer?.direction ?? 'sendrecv'],
  };
  const ipVer = isIPv6(host) ? 6 : 4;
  return write({
    version: 0,
    origin: { username: '-', sessionId: id, sessionVersion: version, netType: 'IN', ipVer, address: host },
    name: '-',
    connection: { version: ipVer, ip: host },
    timing: { start: 0, stop: 0 },
    media: (offer?.streams ?? [undefined]).map((other) =>
      other ? { ...other, port: 0, rtp: [], fmtp: [] } : audio,
    ),
  });
}
