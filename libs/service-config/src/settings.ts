import { formatAddress, parseAddress } from '@talkpath/platform';
import { FORCED_MODES } from '@talkpath/system-plan';
import { CONSOLES_PER_ZONE } from '@talkpath/trunking';
import { parseVocoderAddress } from '@talkpath/vocoder';
import { z } from 'zod';

export type ServiceName =
  'site-gateway' | 'call-control' | 'mobility' | 'media-relay' | 'admin' | 'dispatch' | 'border';

function hostPort(lowestPort: number) {
  const expected = 'expected host:port, such as 127.0.0.1:7400';
  return z.string(expected).transform((text, context) => {
    try {
      const address = parseAddress(text.trim());
      if (address.port >= lowestPort) return formatAddress(address);
    } catch {
      // Worded below, without the text, which might be a URL with a password.
    }
    context.addIssue({ code: 'custom', message: expected });
    return z.NEVER;
  });
}

const url = (...schemes: string[]) => {
  const expected = `expected a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`;
  const sound = (text: string) =>
    URL.canParse(text) && schemes.some((scheme) => text.startsWith(`${scheme}://`));
  return z.string(expected).refine(sound, `${expected}, with any special characters percent-encoded`);
};

/** The range of a global system, which is the widest. */
export const siteCode = z.int().min(1).max(4_094);
export const partnerNumber = z.int().min(1).max(64);

const listen = hostPort(0);
const peer = hostPort(1);
const listOf = (item: z.ZodType<string, string>) =>
  z.preprocess(
    (value) => (typeof value === 'string' ? value.split(',').filter((each) => each.trim()) : value),
    z.array(item).min(1),
  );
const peers = listOf(peer);
const port = z.int().min(0).max(0xffff);
const vocoder = z
  .string()
  .trim()
  .superRefine((address, context) => {
    try {
      parseVocoderAddress(address);
    } catch {
      context.addIssue({ code: 'custom', message: 'expected udp://HOST:PORT or serial:DEVICE' });
    }
  });
const portRange = z.string('expected a range of ports, such as 10000-10099').refine((range) => {
  const [, first, last] = (/^(\d{4,5})-(\d{4,5})$/.exec(range) ?? []).map(Number);
  return first >= 1_024 && first < last && last <= 0xffff;
}, 'expected a range of ports, such as 10000-10099');
const days = z.int().min(1).max(36_500);
const path = z.string().min(1);
const tlsFiles = z.strictObject({ caFile: path, certFile: path, keyFile: path, crlFile: path }).partial();
// Its own wording, since the usual one would show the value.
const text = z.string('expected text; put it in quotes').min(1);

/** The configuration file. Nothing is required here, since the environment may supply it. */
export const settingsSchema = z
  .strictObject({
    instance: text.regex(/^\w[\w.-]{0,99}$/, 'expected letters, digits, ".", "-" and "_"'),
    dataDir: path,
    logLevel: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']),
    listen,
    udpListen: listen,
    opsListen: listen,
    httpPort: port,
    httpHost: text,
    https: z.strictObject({ certFile: path, keyFile: path }).partial(),
    behindProxy: z.boolean(),
    publicUrl: url('https', 'http'),
    dispatch: peers,
    dispatchPort: port,
    dispatchNumber: z.int().min(1).max(CONSOLES_PER_ZONE),
    vocoders: listOf(vocoder),
    pbx: z
      .strictObject({
        address: peer,
        listen,
        advertise: z.union([z.ipv4(), z.ipv6()], 'expected an IP address'),
        rtpPorts: portRange,
        lines: z.int().min(1).max(255),
        domain: text.regex(/^[\w.-]{1,253}$/, 'expected a host name'),
        username: text.regex(/^[\w.+-]{1,64}$/, 'expected letters, digits, ".", "+", "-" and "_"'),
        password: text,
        passwordFile: path,
        register: z.boolean(),
      })
      .partial(),
    otlpEndpoint: url('http', 'https'),
    zone: z.int().min(1).max(64),
    site: siteCode,
    siteMode: z.enum(FORCED_MODES),
    air: peer,
    radioFile: path,
    authenticationPlugin: path,
    callControl: peers,
    mobility: peers,
    relays: peers,
    peers,
    addressMap: z.record(peer, peer, 'expected pairs of host:port'),
    databaseUrl: url('postgresql', 'postgres'),
    databaseUrlFile: path,
    redis: z
      .strictObject(
        { url: url('redis', 'rediss'), urlFile: path, caFile: path },
        'expected keys, such as url',
      )
      .partial(),
    kafka: z
      .strictObject({
        brokers: peers,
        tls: z.boolean(),
        caFile: path,
        username: text,
        password: text,
        passwordFile: path,
        mechanism: z.enum(['plain', 'scram-sha-256', 'scram-sha-512']),
        prefix: text,
      })
      .partial(),
    retention: z
      .strictObject({ callDays: days, airDays: days, recordingDays: days, auditDays: days })
      .partial(),
    tls: tlsFiles,
    partner: partnerNumber,
    partnerAddress: peer,
    partnerTls: tlsFiles,
  })
  .partial();

export type Settings = z.output<typeof settingsSchema>;

/** A setting's place in the file, such as `site` or `kafka.brokers`. */
export type Key = string;

export const SCHEMAS: ReadonlyMap<Key, z.ZodType> = new Map(
  Object.entries(settingsSchema.shape).flatMap(([name, optional]): [Key, z.ZodType][] => {
    const schema: z.ZodType = optional.unwrap();
    if (!(schema instanceof z.ZodObject)) return [[name, schema]];
    const members = Object.entries<z.ZodOptional<z.ZodType>>(schema.shape);
    return members.map(([member, inner]) => [`${name}.${member}`, inner.unwrap()]);
  }),
);

/** Each of these may be given in a file instead, by the same key with `File` added. */
export const SECRETS: readonly Key[] = ['databaseUrl', 'redis.url', 'kafka.password', 'pbx.password'];

export const isPath = (key: Key) => /(File|Dir|Plugin)$/.test(key);

/** `kafka.caFile` is TALKPATH_KAFKA_CA_FILE. */
export const variableOf = (key: Key) => `TALKPATH_${key.replace(/\.|(?=[A-Z])/g, '_').toUpperCase()}`;
