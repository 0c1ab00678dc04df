import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unitId } from '@talkpath/trunking';
import { Lifetime } from '../up/lifetime';
import { type Audit, audit } from './audit';
import { DRILLS } from './drills';
import { PROBE } from './load';
import type { DrillName } from './names';
import { Stage } from './stage';

/** Calls go on for this long after the cluster is whole again. */
const AFTERMATH_MS = 2_000;
/** How long history may take to catch up, which includes a consumer group's rebalance. */
const HISTORY_MS = 60_000;
const MUST_BE_ZERO = [
  'callsDropped',
  'voiceFramesLost',
  'queuedLost',
  'doubleGrants',
  'eventsLost',
  'eventsDuplicated',
  'stuckChannels',
  'registerMismatches',
  'staleLeaders',
  'leaderChanges',
  'callsUnserved',
  'localFramesLost',
  'interzoneFramesLost',
  'framesAcrossSplit',
];

type Report = Record<string, unknown> & { drill: DrillName; ok: boolean; missed: string[] };

const progress = (text: string) => process.stderr.write(`${text}\n`);

export async function runDrills(
  names: DrillName[],
  { json, keep }: { json?: boolean; keep?: boolean },
): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'talkpath-drill-'));
  const reports: Report[] = [];
  await Lifetime.run(async (lifetime) => {
    lifetime.own({
      close: () =>
        keep
          ? void progress(`The cluster's files are in ${dataDir}`)
          : rmSync(dataDir, { recursive: true, force: true }),
    });
    const stage = await Stage.build(lifetime, dataDir, (step) => progress(`Starting ${step}`));
    for (const name of names) {
      progress(`Drill ${name}: ${DRILLS[name].what}`);
      reports.push(await runDrill(stage, name));
      if (!json) process.stdout.write(describe(reports[reports.length - 1]));
    }
    lifetime.end();
  });
  if (reports.length < names.length) throw new Error('The drill was interrupted');

  const failed = reports.filter(({ ok }) => !ok);
  if (json)
    process.stdout.write(
      `${JSON.stringify(names.length === 1 ? reports[0] : { ok: failed.length === 0, drills: reports })}\n`,
    );
  if (failed.length > 0)
    throw new Error(failed.map(({ drill, missed }) => `${drill}: ${missed.join(', ')}`).join('; '));
}

async function runDrill(stage: Stage, name: DrillName): Promise<Report> {
  const { air, history, lifetime } = stage;
  const drill = DRILLS[name];
  await stage.settle();
  // Lets the last repeats of what went before leave the air.
  await stage.pause(1_000);
  const fromMs = Date.now();
  await air.ask('beginCount');
  await air.ask('setLoad', true, PROBE);
  const own = await drill.run(stage, () => lifetime.race('a busy moment', air.ask('busyMoment')));
  await stage.pause(AFTERMATH_MS);
  await air.ask('setLoad', false, PROBE);
  await stage.settle();

  const stuckChannels = () =>
    stage.sites.reduce((sum, site) => sum + site.channels.length - site.freeChannels.length, 0);
  await stage.within(5_000, () => stuckChannels() === 0);
  const { tallied, missedSpeech, events } = await air.ask('endCount');
  const registerMismatches = (await air.ask('radios')).filter(({ unit, site }) =>
    stage.registers.some(({ visitors }) => visitors.get(unitId(unit))?.site !== site),
  ).length;
  let stored: Audit = { eventsLost: 0, eventsDuplicated: 0, overlappingCalls: 0, unrecorded: [] };
  await stage.within(HISTORY_MS, async () => {
    await stage.pause(500);
    stored = audit(
      events,
      (await history.calls({ fromMs })).items,
      (await history.airTraffic({ fromMs })).items,
    );
    return stored.eventsLost === 0;
  });

  const { overlappingCalls, unrecorded, ...recorded } = stored;
  const doubleGrants = tallied.doubleGrants + overlappingCalls;
  const figures: Record<string, number> = {
    ...tallied,
    doubleGrants,
    ...recorded,
    stuckChannels: stuckChannels(),
    registerMismatches,
    ...own,
  };
  const limits = { ...Object.fromEntries(MUST_BE_ZERO.map((figure) => [figure, 0])), ...drill.limits };
  const missed = Object.entries(limits).flatMap(([figure, most]) =>
    figures[figure] > most ? `${figure} is ${figures[figure]}, above ${most}` : [],
  );
  if (tallied.voiceFramesLost > limits.voiceFramesLost)
    for (const { listener, halfFrames, talker, afterMs } of missedSpeech)
      missed.push(`${listener} missed ${halfFrames} half frames of ${talker}, from ${afterMs} ms in`);
  missed.push(...unrecorded.map((what) => `no record of ${what}`));
  return { drill: name, ok: missed.length === 0, ...figures, missed };
}

function describe({ drill, ok, missed, ...figures }: Report): string {
  const lines = Object.entries(figures).map(([name, value]) => `  ${name.padEnd(22)}${String(value)}\n`);
  return `${drill}: ${ok ? 'passed' : `FAILED (${missed.join(', ')})`}\n${lines.join('')}`;
}
