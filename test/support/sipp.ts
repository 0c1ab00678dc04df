import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A UDP port that is free, as are the three after it, which sipp's media take. */
export async function freeSipPort(): Promise<number> {
  for (;;) {
    const sockets = [0, 1, 2, 3].map(() => createSocket('udp4'));
    try {
      await once(sockets[0].bind(0, '127.0.0.1'), 'listening');
      const { port } = sockets[0].address();
      for (const at of [1, 2, 3]) await once(sockets[at].bind(port + at, '127.0.0.1'), 'listening');
      return port;
    } catch {
      continue;
    } finally {
      await Promise.all(sockets.map((socket) => new Promise<void>((closed) => socket.close(closed))));
    }
  }
}

export const offer = (formats = '0 101', ...more: string[]) =>
  [
    ...['v=0', 'o=- 1 1 IN IP4 [local_ip]', 's=-', 'c=IN IP4 [local_ip]', 't=0 0'],
    `m=audio [media_port] RTP/AVP ${formats}`,
    ...(formats.includes('101') ? ['a=rtpmap:101 telephone-event/8000'] : []),
    ...more,
  ].join('\n');

const CONTACT = 'Contact: <sip:pbx@[local_ip]:[local_port]>';
const TAG = ';tag=[pid]';

const send = (lines: string[], body = '', attributes = '') =>
  `<send ${attributes}><![CDATA[\n${[...lines, ...(body ? ['Content-Type: application/sdp'] : []), 'Content-Length: [len]'].join('\n')}\n\n${body}\n]]></send>`;

/** A step that fails unless the message comes, and has each of the `patterns`. A number is a status. */
export function gets(what: string | number, patterns: string[] = [], attributes = ''): string {
  const checks = patterns.map(
    (pattern) =>
      `<ereg regexp="${pattern.replaceAll('"', '&quot;').replaceAll('<', '&lt;')}" search_in="msg" check_it="true" assign_to="seen"/><log message="[$seen]"/>`,
  );
  const kind = typeof what === 'number' ? 'response' : 'request';
  return `<recv ${kind}="${what}" ${attributes}>${checks.length ? `<action>${checks.join('')}</action>` : ''}</recv>`;
}

/** The datagrams of one of the captures that come with sipp, which would need a raw socket to play them. */
export function recordedRtp(name: string): Buffer[] {
  const [pcap, packets] = [readFileSync(`/usr/share/sip-tester/${name}.pcap`), []];
  // A record has a header of 16 octets, and Ethernet, IP and UDP take 42.
  for (let at = 24, end; at < pcap.length; at = end)
    packets.push(pcap.subarray(at + 58, (end = at + 16 + pcap.readUInt32LE(at + 8))));
  return packets;
}

export const pause = (ms: number) => `<pause milliseconds="${ms}"/>`;

/** Answers the last request. `tagged`: its To has a tag already. */
export const replies = (
  status: number,
  { headers = [] as string[], body = '', tagged = false, cseq = '[last_CSeq:]' } = {},
) =>
  send(
    [
      `SIP/2.0 ${status} Reason`,
      '[last_Via:]',
      '[last_From:]',
      `[last_To:]${tagged ? '' : TAG}`,
      '[last_Call-ID:]',
      cseq,
      CONTACT,
      ...headers,
    ],
    body,
  );

/** A request in a call that sipp has made. `branch` is that of an INVITE's own CANCEL, or the ACK of its refusal. */
export const asks = (
  method: string,
  sequence: number,
  {
    headers = [] as string[],
    body = '',
    tagged = sequence > 1 || method === 'ACK',
    branch = `${method}${sequence}`,
    from = '5550100',
  } = {},
) =>
  send(
    [
      `${method} sip:[service]@[remote_ip]:[remote_port] SIP/2.0`,
      `Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-${branch}`,
      `From: "Caller" <sip:${from}@[local_ip]>${TAG}`,
      `To: <sip:[service]@[remote_ip]>${tagged ? '[peer_tag_param]' : ''}`,
      ...['Call-ID: [call_id]', `CSeq: ${sequence} ${method}`, 'Max-Forwards: 70', CONTACT, ...headers],
    ],
    body,
    method === 'ACK' ? '' : 'retrans="500"',
  );

/** Waits for a request, and keeps the values of these headers, as in `[$From]`. */
export const keeps = (method: string, ...names: string[]) =>
  `<recv request="${method}"><action>${names.map((name) => `<ereg regexp=".*" search_in="hdr" header="${name}:" assign_to="${name}"/>`).join('')}</action></recv>`;

/** The first request in a call that sipp has answered. It needs the From and the To of the ACK to have been kept. */
export const asksBack = (method: string, body = '') =>
  send(
    [
      ...[
        `${method} sip:trunk@127.0.0.1 SIP/2.0`,
        'Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]',
      ],
      ...['From:[$To]', 'To:[$From]', 'Call-ID: [call_id]', `CSeq: 1 ${method}`, 'Max-Forwards: 70', CONTACT],
    ],
    body,
    'retrans="500"',
  );

/** Plays one call on loopback. It rejects, with sipp's own account, unless every step was met. */
export async function sipp(
  folder: string,
  port: number,
  steps: string[],
  args: string[] = [],
): Promise<string> {
  const cwd = mkdtempSync(join(folder, 'sipp-'));
  writeFileSync(
    join(cwd, 'call.xml'),
    `<?xml version="1.0"?>\n<scenario name="call">\n${steps.join('\n')}\n</scenario>\n`,
  );
  const child = spawn(
    'sipp',
    [
      ...['-sf', 'call.xml', '-m', '1', '-nostdin', '-timeout', '60s', '-timeout_error'],
      ...[
        '-i',
        '127.0.0.1',
        '-p',
        `${port}`,
        '-ci',
        '127.0.0.1',
        '-mi',
        '127.0.0.1',
        '-mp',
        `${await freeSipPort()}`,
      ],
      ...['-trace_msg', '-message_file', 'messages.log', ...args],
    ],
    { cwd, stdio: ['ignore', 'ignore', 'pipe'] },
  );
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`sipp ended with ${code}: ${errors}`);
  return readFileSync(join(cwd, 'messages.log'), 'utf8');
}
