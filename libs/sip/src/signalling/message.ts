/** SIP messages to and from datagrams (RFC 3261 §7). JsSIP's grammar reads the fields; its stack has no UDP. */
import { parse } from 'jssip/lib/Grammar';

const MAX_MESSAGE_OCTETS = 8_192;
const MAX_HEADERS = 100;
const MAX_LINE_LENGTH = 2_048;

const COMPACT_NAMES = new Map(
  Object.entries({
    c: 'content-type',
    f: 'from',
    i: 'call-id',
    l: 'content-length',
    m: 'contact',
    t: 'to',
    v: 'via',
  }),
);

export type Header = readonly [name: string, value: string];

/** A From, To or Contact. */
export interface Party {
  /** As it was written. */
  text: string;
  uri: string;
  /** Unescaped, so it may hold any character. */
  user: string;
  tag?: string;
  expires?: string;
}

interface Parts {
  /** Their names are in full, and in lower case. */
  headers: Header[];
  body: string;
  callId: string;
  from: Party;
  to: Party;
  sequence: number;
  /** In a response, that of its request. */
  method: string;
  branch?: string;
}

export type SipRequest = Parts & { status?: undefined; user: string };
export type SipResponse = Parts & { status: number };

interface GrammarUri {
  user?: string;
}
interface GrammarAddress {
  uri: GrammarUri;
  getParam(name: string): string | null | undefined;
}
interface Rules {
  Request_Response: { sip_version: string; method?: string; uri?: GrammarUri; status_code?: number };
  From: GrammarAddress;
  Via: { branch?: string };
  CSeq: { value: number; method: string };
  challenge: {
    realm?: string;
    nonce?: string;
    opaque?: string;
    algorithm?: string;
    qop?: string[];
    stale?: boolean;
  };
}

export function readField<Rule extends keyof Rules>(rule: Rule, text: string): Rules[Rule] | undefined {
  // It returns -1 for some faults, and throws for others.
  try {
    const parsed: unknown = parse(text, rule);
    return parsed === -1 ? undefined : (parsed as Rules[Rule]);
  } catch {
    return undefined;
  }
}

/** The grammar knows no `tel:`, nor the bare `#` that many exchanges send. */
const asSipUri = (uri: string) => uri.replace(/^tel:([^;]*).*/i, 'sip:$1@invalid').replaceAll('#', '%23');
/** A telephone number may have parameters of its own. */
const userOf = (uri: GrammarUri | undefined) => uri?.user?.split(';')[0] ?? '';

export function readParty(text = ''): Party | undefined {
  // The display name is of no use here, and is what exchanges most often get wrong.
  const unnamed = text.replace(/^"(?:[^"\\]|\\.)*"/, '');
  const [, uri, parameters] = /^[^<]*<([^<>]*)>(.*)$/.exec(unnamed) ?? /^([^;]*)(.*)$/.exec(unnamed) ?? [];
  const address = uri && readField('From', `<${asSipUri(uri.trim())}>${parameters}`);
  if (!address) return undefined;
  const [tag, expires] = ['tag', 'expires'].map((name) => address.getParam(name) ?? undefined);
  return { text, uri: uri.trim(), user: userOf(address.uri), tag, expires };
}

export const headersOf = ({ headers }: Pick<Parts, 'headers'>, name: string): string[] =>
  headers.flatMap(([given, value]) => (given === name ? value : []));

/** The items of a header that may be repeated, or be a list with commas. */
export const listOf = (message: Pick<Parts, 'headers'>, name: string): string[] =>
  headersOf(message, name)
    .flatMap((value) => value.match(/(?:"(?:[^"\\]|\\.)*"|<[^<>]*>|[^,])+/g) ?? [])
    .map((item) => item.trim());

/** `undefined` if it is not SIP, is cut short, or lacks what an answer needs. */
export function readMessage(datagram: Buffer): SipRequest | SipResponse | undefined {
  const headOctets = datagram.indexOf('\r\n\r\n');
  if (headOctets < 0 || datagram.length > MAX_MESSAGE_OCTETS) return undefined;
  const [first, ...lines] = datagram
    .toString('utf8', 0, headOctets)
    .trimStart()
    .replace(/\r\n[ \t]+|\t/g, ' ')
    .split('\r\n');
  // Headers are copied into answers, so none may hide a line break.
  const unsound = (line: string) => line.length > MAX_LINE_LENGTH || /[\p{Cc}\u2028\u2029]/u.test(line);
  if (lines.length > MAX_HEADERS || [first, ...lines].some(unsound)) return undefined;

  const headers: Header[] = [];
  for (const line of lines) {
    const [, name, value] = /^([\w.!%*+`'~-]+) *:(.*)$/.exec(line) ?? [];
    if (!name) return undefined;
    headers.push([COMPACT_NAMES.get(name.toLowerCase()) ?? name.toLowerCase(), value.trim()]);
  }
  const one = (name: string) => headersOf({ headers }, name).at(0);
  const rest = datagram.subarray(headOctets + 4);
  const bodyOctets = Number(one('content-length') ?? rest.length);
  const start = readField(
    'Request_Response',
    first
      .replace(/^(\w+) (\S+)/, (_, method: string, uri: string) => `${method} ${asSipUri(uri)}`)
      // The grammar is strict about the reason's words, which are of no use here.
      .replace(/^(SIP\/2\.0 \d{3})( .*)?$/, '$1 '),
  );
  const via = readField('Via', listOf({ headers }, 'via').at(0) ?? '');
  const cseq = readField('CSeq', one('cseq') ?? '');
  const [from, to, callId] = [readParty(one('from')), readParty(one('to')), one('call-id')];
  if (start?.sip_version !== 'SIP/2.0' || !via || !cseq || !from || !to || !callId) return undefined;
  if (!(bodyOctets >= 0 && bodyOctets <= rest.length)) return undefined;

  const body = rest.toString('utf8', 0, bodyOctets);
  const parts = {
    headers,
    body,
    callId,
    from,
    to,
    sequence: cseq.value,
    method: cseq.method,
    branch: via.branch,
  };
  const status = start.status_code;
  if (status !== undefined) return status >= 100 && status < 700 ? { ...parts, status } : undefined;
  return start.method === cseq.method ? { ...parts, user: userOf(start.uri) } : undefined;
}

/** The only body is a session description. */
export function writeMessage(first: string, headers: readonly Header[], body = ''): Buffer {
  const lines = [
    first,
    ...headers.map(([name, value]) => `${name}: ${value}`),
    ...(body ? ['Content-Type: application/sdp'] : []),
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  if (lines.some((line) => /[\r\n]/.test(line))) throw new Error('A SIP header cannot hold a line break');
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n${body}`);
}

export const quoted = (text: string) =>
  `"${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replace(/["\\]/g, '\\$&')}"`;

export const sipUri = (user: string, host: string) =>
  `sip:${encodeURIComponent(user).replaceAll('%2B', '+')}@${host}`;
