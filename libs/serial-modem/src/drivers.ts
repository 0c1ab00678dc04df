import { resolve } from 'node:path';
import type { Radio, RadioDriver, RadioHost, RadioSetup } from '@talkpath/radio';
import { z } from 'zod';
import { DVM } from './dvm';
import { type Family, IDLE_MODE, modePacket, type Settings } from './family';
import { limitsPassed } from './limits';
import { MMDVM } from './mmdvm';
import { SerialLine } from './serial-line';
import { Session } from './session';
import { identify, setUp } from './start-up';

/** Set frequency has 32 bits for each. */
const MAX_HZ = 0xffff_ffff;

const percent = (usual: number) => z.number().min(0).max(100).default(usual);
const dcOffset = z.int().min(-128).max(127).default(0);
const flag = z.boolean().default(false);

const common = z.strictObject({
  port: z.string().min(1).max(500),
  baud: z.literal([57_600, 115_200, 230_400, 460_800, 500_000, 921_600]).default(115_200),
  rxLevel: percent(50),
  txLevel: percent(50),
  power: percent(100),
  rxDcOffset: dcOffset,
  txDcOffset: dcOffset,
  rxInvert: flag,
  txInvert: flag,
  pttInvert: flag,
  simplex: flag,
});
const txDelayMs = z.int().min(0).max(500).multipleOf(10).default(0);

type Setup = RadioSetup<z.output<typeof common> & { txDelayMs?: number }>;

function settingsOf({ options, channels, transmit }: Setup): Settings {
  const octet = (level: number) => Math.round(2.55 * level);
  return {
    ...options,
    ...channels[0],
    rxLevel: octet(options.rxLevel),
    txLevel: transmit ? octet(options.txLevel) : 0,
    power: transmit ? octet(options.power) : 0,
  };
}

const openLine = ({ folder, options }: Setup, family: Family) =>
  SerialLine.open(resolve(folder, options.port), options.baud, family);

async function open(family: Family, setup: Setup, host: RadioHost): Promise<Radio> {
  const line = await openLine(setup, family);
  try {
    const board = await identify(line, family);
    await setUp(line, family, board, settingsOf(setup));
    const [{ channel }] = setup.channels;
    const write = (packet: Buffer) => line.write(packet);
    const session = new Session(
      { family, board, channel, baud: setup.options.baud, host, write },
      performance.now(),
    );
    line.onLook = (found) => (line.fault ? host.fail(line.fault) : session.step(found, performance.now()));
    return {
      transmit: (emissions) => session.transmit(emissions.get(channel)?.frames ?? [], performance.now()),
      close() {
        // Nothing recalls a queued frame, but a modem that is idle sends none.
        line.write(modePacket(family, IDLE_MODE));
        return line.close();
      },
    };
  } catch (error) {
    await line.close();
    throw error;
  }
}

function driverOf(name: string, family: Family, options: RadioDriver<Setup['options']>['options']) {
  return {
    name,
    carries: 'frames',
    options,
    faults({ channels }) {
      if (channels.length !== 1)
        return [`a modem carries one channel, not ${channels.length}: name it in channels`];
      return Math.max(channels[0].outboundHz, channels[0].inboundHz) > MAX_HZ
        ? ['a modem cannot be tuned so high']
        : [];
    },
    warnings: (setup, duty) => limitsPassed(setup.channels[0].channel, setup.options.simplex, duty),
    async probe(setup) {
      const line = await openLine(setup, family);
      const { description } = await identify(line, family).finally(() => line.close());
      return [{ level: 'ok', text: `Found ${description}` }];
    },
    open: (setup, host) => open(family, setup, host),
  } satisfies RadioDriver<Setup['options']>;
}

export const SERIAL_MODEM_DRIVERS: RadioDriver[] = [
  driverOf('mmdvm', MMDVM, common.extend({ txDelayMs })),
  driverOf('dvm', DVM, common),
];
