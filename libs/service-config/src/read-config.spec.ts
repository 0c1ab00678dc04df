import { readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { scratchFolder } from '../../../test/support/cli';
import { ROOT } from '../../../test/support/needs';
import { misspeltVariables, readServiceConfig } from '.';
import { SCHEMAS, variableOf } from './settings';

const folder = scratchFolder();
const write = (name: string, text: string) => (writeFileSync(join(folder, name), text), join(folder, name));
const variables = (values: Record<string, string>) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`TALKPATH_${name}`, value]));

function faultOf(env: Record<string, string>, yaml?: string): string {
  try {
    readServiceConfig('media-relay', yaml && write('bad.yaml', yaml), variables(env));
  } catch (error) {
    return (error as Error).message;
  }
  throw new Error('The settings were accepted');
}

it('puts the environment over the file, and takes paths from where the file is', () => {
  const env = {
    SITE: ' 4 ',
    AIR: '',
    SITE_MODE: 'Failsoft',
    KAFKA_BROKERS: 'a:1, [::1]:2,',
    ADDRESS_MAP: 'a:1=b:2, c:3 = d:4',
  };
  expect(readServiceConfig('site-gateway', join(ROOT, 'examples/site-gateway.yaml'), variables(env))).toEqual(
    {
      instance: hostname(),
      dataDir: '/var/lib/talkpath',
      opsListen: '0.0.0.0:9464',
      site: 4,
      siteMode: 'failsoft',
      callControl: ['core-a.example.org:7400', 'core-b.example.org:7400'],
      addressMap: { 'a:1': 'b:2', 'c:3': 'd:4' },
      kafka: { brokers: ['a:1', '[::1]:2'], tls: true },
      tls: expect.objectContaining({ keyFile: join(ROOT, 'examples/tls/site-3/tls.key') }),
    },
  );
});

it('reads secrets from files, in either layer', () => {
  write('password', '\ufeff two words \r\n');
  const file = write(
    'a.yaml',
    'databaseUrl: postgres://old/db\nkafka: {brokers: k:1, username: u, passwordFile: password}',
  );
  const env = variables({ DATABASE_URL_FILE: write('url', 'postgresql://new/db\n') });
  const { databaseUrl, kafka } = readServiceConfig('mobility', file, env);
  expect({ databaseUrl, kafka }).toEqual({
    databaseUrl: 'postgresql://new/db',
    kafka: { brokers: ['k:1'], username: 'u', password: ' two words ' },
  });
});

it('lists all that a service lacks', () => {
  expect(() => readServiceConfig('admin', undefined, {})).toThrow(
    /3 problems:\nadmin needs TALKPATH_DATABASE_URL \(databaseUrl in the file\)/,
  );
});

it.each<[Record<string, string>, string]>([
  [{ LISTEN: '7400' }, 'TALKPATH_LISTEN: expected host:port'],
  [{ LISTEN: '0.0.0.0:7400' }, 'off loopback, which needs mutual TLS'],
  [{ SITE: '0' }, 'TALKPATH_SITE: '],
  [{ ZONE: '65' }, 'TALKPATH_ZONE: '],
  [{ HTTP_PORT: 'web' }, '(it is "web")'],
  [{ RELAYS: 'a:1,b' }, 'TALKPATH_RELAYS: expected host:port'],
  [{ ADDRESS_MAP: 'a:1' }, 'expected pairs'],
  [{ TLS_CRL_FILE: 'x' }, 'TALKPATH_TLS_CRL_FILE needs TALKPATH_TLS_CERT_FILE'],
  [{ KAFKA_BROKERS: 'a:1', KAFKA_USERNAME: 'u' }, 'needs TALKPATH_KAFKA_PASSWORD'],
  [{ REDIS_URL: 'redis://a', REDIS_CA_FILE: 'x' }, 'rediss://'],
  [{ REDIS_URL: 'redis://a', REDIS_URL_FILE: 'x' }, 'not both'],
  [{ REDIS_URL_FILE: '/absent/url' }, 'cannot read /absent/url'],
  [{ PBX_LINES: '256' }, 'TALKPATH_PBX_LINES: Too big: expected number to be <=255'],
])('refuses %j', (env, message) => expect(faultOf(env)).toContain(message));

it('needs TLS to reach a zone on another host', () => {
  const env = variables({ MOBILITY: '127.0.0.1:1', RELAYS: '127.0.0.1:2', PEERS: 'south.example.org:7400' });
  expect(() => readServiceConfig('call-control', undefined, env)).toThrow(
    /TALKPATH_PEERS: .* needs mutual TLS/,
  );
});

it.each([
  [{ LISTEN: '127.0.0.1:1', PARTNER_ADDRESS: '127.0.0.1:2' }, 'not both'],
  [{ PARTNER_ADDRESS: 'partner.example.org:7404' }, 'needs TALKPATH_PARTNER_TLS_CA_FILE'],
  [{ TLS_CA_FILE: 'a', TLS_CERT_FILE: 'b', TLS_KEY_FILE: 'c' }, 'needs TALKPATH_PARTNER_TLS_CA_FILE'],
  [{ PARTNER_TLS_CA_FILE: 'a' }, 'needs TALKPATH_PARTNER_TLS_KEY_FILE'],
  [{ PARTNER: '65' }, 'TALKPATH_PARTNER:'],
])('refuses a border with %j', (more, message) => {
  const env = variables({ PARTNER: '1', CALL_CONTROL: '127.0.0.1:1', ...more });
  expect(() => readServiceConfig('border', undefined, env)).toThrow(message);
});

it('gives the line of a mistake in the file', () => {
  expect(faultOf({}, 'site: 1\nopslisten: a:1')).toMatch(
    /bad.yaml:2: opslisten: unknown key; did you mean "opsListen"/,
  );
});

it.each<[Record<string, string>, string?]>([
  [{ DATABASE_URL: 'mysql://u:8675309@h/db' }],
  [{ REDIS_URL: 'redis://:8675309/#@h' }],
  [{ DATABASE_URL_FILE: 'postgres://u:8675309@h/db' }],
  [{ KAFKA_BROKERS: 'u:8675309@h:1' }],
  [{}, 'kafka: {password: 8675309}'],
  [{}, 'redis: redis://:8675309@h'],
  [{}, 'databaseUrl: "postgres://u:8675309@h'],
])('shows no secret when refusing %j %s', (...[env, yaml]) =>
  expect(faultOf(env, yaml)).not.toContain('8675309'),
);

it('points out a misspelt variable, but not those that Kubernetes adds', () => {
  expect(misspeltVariables(variables({ RELAY: 'a:1', MOBILITY_PORT: 'tcp://a:1', SITE: '1' }))).toEqual([
    'TALKPATH_RELAY is ignored; did you mean TALKPATH_RELAYS?',
  ]);
});

it('has every setting in the manual', () => {
  const manual = readFileSync(join(ROOT, 'docs/cluster.md'), 'utf8');
  const telephone = readFileSync(join(ROOT, 'docs/telephone.md'), 'utf8');
  const listed = (name: string) =>
    name.startsWith('TALKPATH_PBX_')
      ? telephone.includes(`\`${name.replace('TALKPATH_PBX_', '')}\``)
      : manual.includes(`\`${name}\``);
  expect([...SCHEMAS.keys()].map(variableOf).filter((name) => !listed(name))).toEqual([]);
});
