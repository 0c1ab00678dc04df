/** The process that holds one SoapySDR device. It unkeys and ends when the gateway goes, however that happens. */
import { Device } from './device';
import { inspect } from './inspect';
import { openLibrary } from './library';
import type { SoapySetup } from './options';
import { type FromDevice, MAX_BACKLOG, type ToDevice } from './protocol';
import { Receiver } from './receiver';
import { Transmitter } from './transmitter';

let receiver: Receiver | undefined;
let transmitter: Transmitter | undefined;
let backlog = 0;

function tell(news: FromDevice): void {
  if (!process.connected || backlog >= MAX_BACKLOG) return;
  backlog++;
  process.send?.(news, () => backlog--);
}

function finish(news?: FromDevice): void {
  if (news && process.connected) process.send?.(news, () => process.exit());
  else process.exit();
}

function closeTransmitter(): void {
  transmitter?.close();
  transmitter = undefined;
}

function fail(error: unknown): void {
  closeTransmitter();
  finish({ type: 'failed', cause: (error as Error).message });
}

function stop(): void {
  closeTransmitter();
  if (receiver) receiver.stop();
  else process.exit();
}

async function serve(type: 'open' | 'probe', setup: SoapySetup): Promise<FromDevice | undefined> {
  const device = new Device(openLibrary(), setup);
  try {
    const findings = inspect(device);
    if (type === 'probe') return { type: 'findings', findings };
    const errors = findings.flatMap(({ level, text }) => (level === 'error' ? text : []));
    if (errors.length > 0) throw new Error(errors.join('. '));
    device.chooseSources();
    const opened = new Receiver(device, tell);
    if (setup.transmit) transmitter = new Transmitter(device, opened, tell);
    // After the rates, since changing one may upset the count of time.
    if (setup.clock !== undefined) await device.setTimeAtPulse();
    await (receiver = opened).run();
    return undefined;
  } finally {
    closeTransmitter();
    device.close();
  }
}

process.on('message', (order: ToDevice) => {
  if (order.type === 'block') transmitter?.send(order);
  else serve(order.type, order.setup).then(finish, fail);
});
process.on('uncaughtException', fail);
for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, stop);
