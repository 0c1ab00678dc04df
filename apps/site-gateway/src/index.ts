import { bootService, type RunningService } from '@talkpath/platform';
import { ModemThread } from './modem/modem-thread';
import type { GatewayServiceOptions } from './options';
import { SiteGatewayModule } from './site-gateway.module';

export { RADIO_DRIVERS } from './radios/drivers';
export type { GatewayServiceOptions };

/** It becomes ready when it can serve radios, in whatever mode. */
export async function startSiteGateway(options: GatewayServiceOptions): Promise<RunningService> {
  const { get, close } = await bootService('site-gateway', SiteGatewayModule, options);
  const modem = get(ModemThread);
  return { ready: () => modem.status?.settled ?? false, close };
}
