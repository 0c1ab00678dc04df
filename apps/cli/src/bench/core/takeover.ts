import { favourThisThread } from '@talkpath/tuning';
import type { Benchmark } from '../command';
import { BenchZone, inScratchFolder, progress } from './bench-zone';
import { offerCalls } from './setup-stage';
import { stealWarning, watchSteal } from './steal';

const SECONDS = { before: 8, after: 8 };

export interface TakeoverOptions {
  sites: number;
  rate: number;
}

/** Kills the leader of a full zone under load. */
export function benchTakeover({ sites, rate: perSecond }: TakeoverOptions): Promise<Benchmark<object>> {
  return inScratchFolder(async (lifetime, dataDir) => {
    const zone = await BenchZone.start(lifetime, dataDir, { sites, whole: true });
    // A takeover needs neither, and they would have cores of their own.
    for (const member of [...zone.replicas('admin'), ...zone.replicas('dispatch')]) await member.stop();
    await zone.link();
    lifetime.own(favourThisThread());
    const leader = await zone.leader();
    await offerCalls(zone, perSecond, SECONDS.before);

    progress(`Killing ${leader.name}`);
    const [channelsInUse, fallbacksBefore] = [zone.sum('busyChannels'), zone.sum('fallbacks')];
    const stolen = watchSteal();
    const [after] = await Promise.all([
      offerCalls(zone, perSecond, SECONDS.after),
      // A gateway goes on dialling it, but hundreds that did so would swamp this one thread.
      leader.kill().then(() => zone.standIns.forEach((standIn) => standIn.unlink(leader.address ?? ''))),
    ]);
    const [fallbacks, stolenCores] = [zone.sum('fallbacks') - fallbacksBefore, stolen()];
    await zone.drain();
    await leader.restart();
    const { requests, shed, unanswered, maxMs } = after.calls.figures;
    const emergencies = after.emergencies.figures;
    const figures = {
      ...{ sites, perSecond, channelsInUse, ...after.calls.figures, emergencies, fallbacks, stolenCores },
      leakedChannels: await zone.leakedChannels(),
      doubleGrants: zone.sum('doubleGrants'),
    };
    const text = `The leader of ${sites} sites was killed at ${perSecond} calls a second, with ${channelsInUse} channels in use
Of ${requests} requests in the next ${SECONDS.after} s, ${shed} were shed and ${unanswered} unanswered; the slowest took ${maxMs} ms
${emergencies.granted + emergencies.queued} of ${emergencies.requests} emergencies were taken, in ${emergencies.maxMs} ms at most
${figures.leakedChannels} channels leaked, ${figures.doubleGrants} granted twice; ${fallbacks} sites fell back
${stealWarning(stolenCores)}`;
    return { figures, text };
  });
}
