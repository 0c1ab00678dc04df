import { resolve } from 'node:path';
import { type CallOptions, Metadata, type ServiceError, status } from '@grpc/grpc-js';
import { createClient } from '@talkpath/platform';
import { wire } from '@talkpath/proto';
import { readClientSettings } from '@talkpath/service-config';
import { findCoreAddress } from '../up/core-address';

export interface ZoneOptions {
  dataDir?: string;
  json?: boolean;
}

/** Past the longest that call control waits for a radio, and then for mobility. */
const TIMEOUT_MS = 40_000;

type Method<Response> = (
  client: wire.ZoneServiceClient,
  ...rest: [Metadata, CallOptions, (error: ServiceError | null, response: Response) => void]
) => void;

/** Puts a request to one leader, and to no other: with several zones, each leader would act on it. */
export async function askLeader<Response>(
  { dataDir }: ZoneOptions,
  method: Method<Response>,
): Promise<Response> {
  const { addresses, tls } = await findZone(dataDir);
  const watch = tls && (await (await import('@talkpath/pki')).watchIdentity(tls));
  const clients = new Map<string, wire.ZoneServiceClient>();
  try {
    for (const address of addresses)
      clients.set(address, createClient(wire.ZoneServiceClient, address, watch?.identity));
    // Only a leader lists the alarms.
    const leader = await Promise.any(
      [...clients].map(([address, client]) =>
        call<unknown>(address, client, (zone, ...rest) => zone.listAlarms({}, ...rest)).then(() => ({
          address,
          client,
        })),
      ),
    ).catch(({ errors }: { errors: Error[] }) => Promise.reject(explain(errors)));
    return await call(leader.address, leader.client, method).catch((error: Error) =>
      Promise.reject(explain([error])),
    );
  } finally {
    for (const client of clients.values()) client.close();
    watch?.close();
  }
}

export function warnIfUnshared({ unshared }: { unshared?: boolean }): void {
  if (unshared)
    process.stderr.write(
      'Mobility cannot be reached. Until it can, a failover of call control would lose the order.\n',
    );
}

class Absence extends Error {}

function call<Response>(
  address: string,
  client: wire.ZoneServiceClient,
  method: Method<Response>,
): Promise<Response> {
  return new Promise((succeed, fail) =>
    method(client, new Metadata(), { deadline: Date.now() + TIMEOUT_MS }, (error, response) => {
      if (!error) succeed(response);
      else if (error.code === status.UNAVAILABLE || error.code === status.DEADLINE_EXCEEDED)
        fail(new Absence(`  ${address}: ${error.details}`));
      else fail(new Error(`Call control refused: ${error.details}`));
    }),
  );
}

const explain = (errors: Error[]) =>
  errors.find((error) => !(error instanceof Absence)) ??
  new Error(['No call-control answered.', ...errors.map(({ message }) => message)].join('\n'));

export async function findZone(dataDir: string | undefined) {
  const { callControl, tls, dataDir: usual } = readClientSettings();
  if (dataDir === undefined && callControl) return { addresses: [...new Set(callControl)], tls };
  const folder = resolve(dataDir ?? usual);
  const address = await findCoreAddress(folder);
  if (address) return { addresses: [address] };
  throw new Error(
    `No "talkpath up" is running in ${folder}. Start it, name its folder with --data-dir, or set TALKPATH_CALL_CONTROL.`,
  );
}
