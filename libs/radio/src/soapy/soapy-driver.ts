import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { samplesOf } from '@talkpath/radio-port';
import { type Finding, iqSignals, type Radio, type RadioDriver, type RadioHost } from '../driver';
import {
  placementFindings,
  soapyFaults,
  soapyOptions,
  type SoapyOptions,
  type SoapySetup,
  waysOf,
} from './options';
import { type FromDevice, MAX_BACKLOG, type ToDevice } from './protocol';

/** Some devices load their firmware at each start. */
const OPEN_S = 60;
const HUNG_S = 2;
const CLOSE_MS = 1_500;
const TICKS_PER_S = 4;

/** The process that holds a device. It is killed if it will not end, which frees the device whatever its state. */
class DeviceProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly watchdog: NodeJS.Timeout;
  private ticksLeft = OPEN_S * TICKS_PER_S;
  private backlog = 0;

  constructor(
    script: string,
    hear: (news: Exclude<FromDevice, { type: 'failed' }>) => void,
    private readonly fail: (cause: string) => void,
  ) {
    // Modules write their own complaints to standard error, and some chatter on standard output.
    const stdio = ['ignore', 'ignore', 'inherit', 'ipc'] as const;
    this.child = fork(script, {
      serialization: 'advanced',
      execArgv: [],
      stdio: [...stdio],
      env: process.env,
    });
    this.child.on('message', (news: FromDevice) => {
      this.ticksLeft = HUNG_S * TICKS_PER_S;
      if (news.type === 'failed') fail(news.cause);
      else hear(news);
    });
    this.ended = new Promise((resolve) => this.child.on('exit', resolve).on('error', resolve));
    this.child.on('error', ({ message }) => fail(message));
    this.child.on('close', (code, signal) => fail(`The device's process has ended (${signal ?? code})`));
    this.watchdog = setInterval(
      () => --this.ticksLeft < 0 && fail('The device has hung'),
      1000 / TICKS_PER_S,
    );
  }

  send(order: ToDevice): void {
    if (++this.backlog > MAX_BACKLOG) this.fail('The device takes no samples');
    else this.child.send(order, () => this.backlog--);
  }

  async close(): Promise<void> {
    clearInterval(this.watchdog);
    if (this.child.connected) this.child.disconnect();
    const killing = setTimeout(() => this.child.kill('SIGKILL'), CLOSE_MS);
    await this.ended;
    clearTimeout(killing);
  }
}

/** The build puts the script beside the bundle that this file is in. */
export function soapyDriver(script = join(__dirname, 'soapy-process.js')): RadioDriver<SoapyOptions> {
  const placement = (setup: SoapySetup) => waysOf(setup).flatMap((way) => placementFindings(setup, way));
  return {
    name: 'soapy',
    carries: 'samples',
    options: soapyOptions,
    faults: soapyFaults,
    warnings: (setup) => placement(setup).map(({ text }) => text),
    probe: async (setup) => [...(await probe(script, setup)), ...placement(setup)],
    open: (setup, host) => Promise.resolve(open(script, setup, host)),
  };
}

async function probe(script: string, setup: SoapySetup): Promise<Finding[]> {
  let device: DeviceProcess | undefined;
  try {
    return await new Promise((resolve, reject) => {
      device = new DeviceProcess(
        script,
        (news) => news.type === 'findings' && resolve(news.findings),
        (cause) => reject(new Error(cause)),
      );
      device.send({ type: 'probe', setup });
    });
  } finally {
    await device?.close();
  }
}

/** It does not wait for the device, so that the gateway can stop while one is starting. */
function open(script: string, setup: SoapySetup, host: RadioHost): Radio {
  const device = new DeviceProcess(
    script,
    (news) => {
      if (news.type === 'mishap') host.mishap(news.kind);
      if (news.type === 'block') host.samples(news.block, iqSignals(news.channels));
    },
    (cause) => host.fail(cause),
  );
  device.send({ type: 'open', setup });
  return {
    transmit: (emissions, block) => device.send({ type: 'block', block, channels: samplesOf(emissions) }),
    close: () => device.close(),
  };
}
