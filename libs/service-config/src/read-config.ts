import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, resolve } from 'node:path';
import { readYamlFile } from '@talkpath/documents';
import { readEnvironment } from './environment';
import { checkNeeds, crossCheck } from './requirements';
import {
  isPath,
  type Key,
  SCHEMAS,
  SECRETS,
  type ServiceName,
  type Settings,
  settingsSchema,
  variableOf,
} from './settings';

type Given<T, K extends keyof T> = T & Required<Pick<T, K>>;
type Group<Name extends keyof Settings> = NonNullable<Settings[Name]>;

/** Checked, with secrets read in and paths made absolute. It holds passwords, so it must not be logged. */
export type ServiceConfig = Given<
  Omit<Settings, 'redis' | 'kafka' | 'tls' | 'partnerTls' | 'https' | 'pbx'>,
  'instance' | 'dataDir'
> & {
  redis?: Given<Group<'redis'>, 'url'>;
  kafka?: Given<Group<'kafka'>, 'brokers'>;
  tls?: Given<Group<'tls'>, 'caFile' | 'certFile' | 'keyFile'>;
  partnerTls?: ServiceConfig['tls'];
  https?: Required<Group<'https'>>;
  pbx?: Given<Group<'pbx'>, 'address'>;
};

const REQUIRED = {
  'site-gateway': ['site', 'callControl'],
  'call-control': ['mobility', 'relays'],
  mobility: ['databaseUrl'],
  'media-relay': [],
  admin: ['databaseUrl', 'mobility', 'callControl'],
  dispatch: ['databaseUrl', 'mobility', 'callControl'],
  border: ['partner', 'callControl'],
} as const satisfies Record<ServiceName, (keyof Settings)[]>;

export type ConfigOf<Service extends ServiceName> = ServiceConfig &
  Given<ServiceConfig, (typeof REQUIRED)[Service][number]>;

/** The file, if there is one, under the environment. Throws an error that lists what is wrong. */
export function readServiceConfig<Service extends ServiceName>(
  service: Service,
  file: string | undefined,
  env: NodeJS.ProcessEnv = process.env,
): ConfigOf<Service> {
  return read(file, env, (values) => crossCheck(service, REQUIRED[service], values)) as ConfigOf<Service>;
}

/** From the environment, for a command that is no one service. */
export const readCommonSettings = (env: NodeJS.ProcessEnv = process.env) =>
  read(undefined, env, () => []) as Pick<ServiceConfig, 'dataDir' | 'httpPort' | 'databaseUrl'>;

/** From the environment, for `talkpath up`. */
export const readUpSettings = (env: NodeJS.ProcessEnv = process.env) =>
  read(undefined, env, (values) =>
    ['https.', 'pbx.'].flatMap((only) => checkNeeds(values, only)),
  ) as ServiceConfig;

/** From the environment, for a command that calls call control as admin would. */
export const readClientSettings = (env: NodeJS.ProcessEnv = process.env) =>
  read(undefined, env, (values) => crossCheck('admin', [], values)) as Pick<
    ServiceConfig,
    'dataDir' | 'callControl' | 'tls'
  >;

function read(
  file: string | undefined,
  env: NodeJS.ProcessEnv,
  check: (values: Map<Key, unknown>) => string[],
): object {
  const problems: string[] = [];
  const values = new Map<Key, unknown>([
    ['instance', hostname()],
    ['dataDir', resolve('.talkpath')],
  ]);
  if (file !== undefined) overlay(values, readFile(file), dirname(file), problems);
  overlay(values, readEnvironment(env, problems), '.', problems);
  for (const key of SECRETS) readSecret(values, key, problems);
  // A setting that could not be read would be reported again as missing.
  if (problems.length === 0) problems.push(...check(values));
  if (problems.length === 1) throw new Error(problems[0]);
  if (problems.length > 1)
    throw new Error([`The settings have ${problems.length} problems:`, ...problems].join('\n'));

  const config: Record<string, unknown> = {};
  for (const [key, value] of values) {
    const [name, member] = key.split('.');
    config[name] = member ? { ...(config[name] as object), [member]: value } : value;
  }
  return config;
}

function readFile(file: string): Map<Key, unknown> {
  const settings: Record<string, unknown> = readYamlFile(file, settingsSchema);
  const entries = [...SCHEMAS.keys()].map((key) => {
    const [name, member] = key.split('.');
    return [
      key,
      member ? (settings[name] as Record<string, unknown> | undefined)?.[member] : settings[name],
    ] as const;
  });
  return new Map(entries.filter(([, value]) => value !== undefined));
}

function overlay(
  values: Map<Key, unknown>,
  layer: Map<Key, unknown>,
  folder: string,
  problems: string[],
): void {
  for (const key of SECRETS) {
    const forms = [key, `${key}File`];
    if (forms.every((form) => layer.has(form))) {
      problems.push(`Give ${variableOf(key)} (${key}) or ${variableOf(key)}_FILE (${key}File), not both`);
    }
    if (forms.some((form) => layer.has(form))) for (const form of forms) values.delete(form);
  }
  for (const [key, value] of layer) values.set(key, isPath(key) ? resolve(folder, value as string) : value);
}

function readSecret(values: Map<Key, unknown>, key: Key, problems: string[]): void {
  const file = values.get(`${key}File`) as string | undefined;
  if (file === undefined) return;
  values.delete(`${key}File`);
  const complain = (cause: string) => void problems.push(`${variableOf(key)}_FILE: ${cause}`);
  let secret: string;
  try {
    secret = readFileSync(file, 'utf8').replace(/^\ufeff|[\r\n]+$/g, '');
  } catch (error) {
    // Not the path if it looks like the secret itself, put in the wrong variable.
    const { code } = error as NodeJS.ErrnoException;
    return complain(`cannot read ${file.includes('@') ? 'the file' : file} (${code})`);
  }
  if (!secret) return complain(`${file} is empty`);
  const fault = SCHEMAS.get(key)?.safeParse(secret).error;
  if (fault) return complain(`${file}: ${fault.issues[0].message}`);
  values.set(key, secret);
}
