import { type BitRate, toHex } from '@talkpath/nxdn-core';
import { type Outcome, type Probe, Simulation } from '@talkpath/simulator';
import { printable, writeOut } from '../decode/output';
import { type Injection, Injector } from './injector';
import { firstFailure, ladder, summary } from './ladder';
import { loadScenario } from './load';
import { Recorder } from './recorder';
import { sweep } from './sweep';

export type { Injection };

export interface SimulateOptions {
  seed?: number;
  seeds?: number;
  seconds?: number;
  bitRate?: BitRate;
  record?: string;
  inject?: Injection[];
  quiet?: boolean;
  json?: boolean;
}

/** Unless told how long, a run goes on this far past an injected file, so that the answers are recorded. */
const AFTER_INJECTION_S = 3;

/** One scenario that fails does not stop the rest. */
export function simulateAll(files: string[], options: SimulateOptions): void {
  if (files.length === 1) return simulate(files[0], options);
  if (options.record !== undefined || options.inject)
    throw new Error('--record and --inject take one scenario');
  const failures = files.flatMap((file) => {
    try {
      simulate(file, options);
      return [];
    } catch (error) {
      return (error as Error).message;
    }
  });
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

function simulate(file: string, options: SimulateOptions): void {
  const { scenario: written, plan, recordings } = loadScenario(file);
  const { network } = plan;
  const networks = [network, ...(written.partnerPlan ? [written.partnerPlan.network] : [])];
  for (const { system } of networks) system.bitRate = options.bitRate ?? system.bitRate;
  const injector = options.inject && new Injector(options.inject, network);
  const seconds =
    options.seconds ?? Math.max(written.seconds, injector ? injector.seconds + AFTER_INJECTION_S : 0);
  const scenario = { ...written, seconds, seed: options.seed ?? written.seed };
  if (options.seeds !== undefined)
    return sweep(file, { scenario, plan, recordings }, options.seeds, options.json);

  const recorder = options.record === undefined ? undefined : new Recorder(options.record, network);
  const probes = [injector?.probe, recorder?.probe].filter((probe) => probe !== undefined);
  const probe: Probe | undefined =
    probes.length > 0 ? (...block) => probes.forEach((each) => each(...block)) : undefined;
  let outcome: Outcome;
  try {
    outcome = new Simulation(scenario, { plan, recordings, probe }).finish();
  } finally {
    recorder?.close();
  }

  const name = scenario.name ?? file;
  if (options.json) writeOut(json({ file, name, seed: scenario.seed, seconds }, outcome));
  else {
    const sites = networks.flatMap((each) => each.sites.map(({ code }) => code));
    const messages = options.quiet ? '' : `${ladder(outcome.messages, sites)}\n`;
    writeOut(`${printable(name)} (seed ${scenario.seed}, ${seconds} s)\n\n${messages}${summary(outcome)}`);
  }
  if (outcome.ok) return;
  throw new Error(`${file} failed with seed ${scenario.seed}: ${firstFailure(outcome)}`);
}

function json(run: object, { ok, verdicts, violations, messages, calls, faults }: Outcome): string {
  const onAir = messages.map(({ site, channel, direction, message, atMs }) => {
    const times = atMs.map((timeMs) => Math.round(timeMs * 10) / 10_000);
    return { time: times[0], site, channel, direction, message, repeats: times.slice(1) };
  });
  const report = { ...run, ok, expectations: verdicts, violations, faults, messages: onAir, calls };
  return `${JSON.stringify(report, (_, value: unknown) => (value instanceof Uint8Array ? toHex(value) : value))}\n`;
}
