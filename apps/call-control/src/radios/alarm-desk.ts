import { status } from '@grpc/grpc-js';
import { Inject, Injectable } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import type { Acknowledgement, AlarmStatus } from '@talkpath/proto';
import type { CallControlOptions } from '../options';
import { MobilityLink } from '../peers/mobility-link';
import { ControllerHost } from '../zone/controller-host';
import { ledZone, OrderError } from '../zone/order-error';

/** Shows operators the emergencies that nobody has acknowledged, and takes their acknowledgements. */
@Injectable()
export class AlarmDesk {
  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(MobilityLink) private readonly mobility: MobilityLink,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const { controller } = host;
    options.metrics.gauge('talkpath_alarms_unacknowledged', 'Emergencies that await an operator', () => {
      const alarms = controller.status()?.alarms;
      return alarms ? [[alarms.length, { zone: controller.zone }]] : [];
    });
  }

  list(): AlarmStatus[] {
    return ledZone(this.host.controller).alarms;
  }

  async acknowledge({ unit, actor }: Acknowledgement): Promise<{ alarm: AlarmStatus; unshared: boolean }> {
    const alarm = this.list().find((held) => held.unit === unit);
    if (!alarm) throw new OrderError(status.NOT_FOUND, `radio ${unit} has no alarm`);
    this.host.run((controller, nowMs) => controller.order({ type: 'acknowledge', unit }, nowMs));
    const action = { type: 'alarm-acknowledged', alarm, actor, atMs: steadyNowMs(), revision: 0 } as const;
    this.options.events.publish({ topic: 'operator', action });
    this.logger.info({ ...alarm, actor }, 'An operator acknowledged an alarm');
    return { alarm, unshared: !(await this.mobility.share(unit)) };
  }
}
