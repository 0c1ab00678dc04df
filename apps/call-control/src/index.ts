import { bootService, GrpcServer, type RunningService } from '@talkpath/platform';
import { CallControlModule } from './call-control.module';
import type { CallControlOptions } from './options';
import { ControllerHost } from './zone/controller-host';

export type { CallControlOptions };

/** Heartbeats show at once that a site has gone, so pings only clear its socket away. */
const KEEPALIVE_MS = 30_000;

/** It becomes ready once mobility has sent it the plan. */
export async function startCallControl(
  options: CallControlOptions,
): Promise<RunningService & { address: string }> {
  const { get, close } = await bootService('call-control', CallControlModule, {
    keepaliveMs: KEEPALIVE_MS,
    ...options,
  });
  const server = get(GrpcServer);
  const { controller } = get(ControllerHost);
  return {
    address: server.address,
    ready: () => server.listening && controller.network !== undefined,
    close,
  };
}
