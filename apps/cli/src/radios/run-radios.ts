import { readYamlFile } from '@talkpath/documents';
import { Random } from '@talkpath/dsp';
import { readRadioFile, streamDriver } from '@talkpath/radio';
import { BLOCK_SAMPLES, LINK_SAMPLE_RATE, StreamAir } from '@talkpath/sample-link';
import { type RadioEvent, SampleAir, Users } from '@talkpath/simulator';
import { systemPlanSchema } from '@talkpath/system-plan';
import { favourThisThread, packHeap, shortenPauses } from '@talkpath/tuning';
import { demoCrowd } from '../air/demo-crowd';
import { counted } from '../counted';
import { loadScenario } from '../simulate/load';
import { Lifetime } from '../up/lifetime';
import { radioFilesOf } from './radio-files';
import { Survey, type Surveyed } from './survey';

export interface RadiosOptions {
  radios?: string[];
  config?: string;
  scenario?: string;
  seconds?: number;
  warmUp?: number;
  json?: boolean;
}

/** Goes to standard error as the radios' time begins. */
export const ON_THE_AIR = 'The radios are on the air';

export async function runRadios(options: RadiosOptions): Promise<void> {
  const { radios: given, warmUp = 0, json } = options;
  if (!given) throw new Error("Name a gateway's radio file with --radios FILE");
  const { crowd, network, recordings, seed, seconds } = load(options);
  const files = [...radioFilesOf(given, network)].map(
    ([site, file]) => [site, readRadioFile(file, [streamDriver])] as const,
  );
  const observer = (event: RadioEvent) => {
    survey.add(event);
    const text = !json && describe(event);
    if (text) process.stdout.write(`${(event.atMs / 1000).toFixed(2).padStart(8)}  ${event.unit} ${text}\n`);
  };
  const users = new Users(crowd, { network, seed, recordings, observer });
  const survey: Survey = new Survey(network, users.members(), 1000 * warmUp);
  const field = new SampleAir(
    users.field,
    { sampleRate: LINK_SAMPLE_RATE, ebN0Db: crowd.air.ebN0Db },
    new Random(seed + 1),
  );

  shortenPauses('samples');
  await packHeap();
  favourThisThread();
  await Lifetime.run(async (lifetime) => {
    const air = new StreamAir(
      new Map(files),
      (outbound) => {
        if (field.nowMs >= 1000 * (options.seconds ?? seconds)) lifetime.end();
        users.advance(field.nowMs);
        return field.step(outbound, BLOCK_SAMPLES);
      },
      {
        started: () => process.stderr.write(`${ON_THE_AIR}\n`),
        arrived: (site, aheadMs, spareMs) => survey.arrived(site, field.nowMs + aheadMs, spareMs),
        stepped: (lateMs) => survey.stepped(field.nowMs, lateMs),
      },
    );
    await lifetime.own(air).open();
    process.stderr.write(`Waiting for site ${files.map(([site]) => site).join(', ')} to answer\n`);
  });
  const result = survey.result(field.nowMs);
  process.stdout.write(`${json ? JSON.stringify(result) : summaryOf(result)}\n`);
}

function load({ config, scenario: file }: RadiosOptions) {
  if (file !== undefined) {
    const { scenario, plan, recordings } = loadScenario(file);
    return {
      crowd: scenario,
      network: plan.network,
      recordings,
      seed: scenario.seed,
      seconds: scenario.seconds,
    };
  }
  if (config === undefined)
    throw new Error('Say which radios there are, with --config FILE or --scenario FILE');
  const plan = readYamlFile(config, systemPlanSchema);
  return { crowd: demoCrowd(plan), network: plan.network, seed: 1, seconds: Infinity };
}

function describe(event: RadioEvent): string | undefined {
  if (event.type === 'registered') return `is registered at site ${event.site}`;
  if (event.type === 'call-joined') return `joins the call to ${event.group} on channel ${event.channel}`;
  if (event.type === 'talk-began') return `talks, ${Math.round(event.linkMs)} ms after the button`;
  if (event.type === 'talk-outcome' && event.outcome !== 'sent') return `could not talk: ${event.outcome}`;
  return event.type === 'display' ? `shows ${JSON.stringify(event.text)}` : undefined;
}

const summaryOf = ({ seconds, calls, speechFramesSent, speechFramesHeard, lateFrames }: Surveyed) =>
  `In ${seconds.toFixed(1)} s: ${counted(calls, 'call')}, ${speechFramesSent} half frames of speech sent and ` +
  `${speechFramesHeard} heard, ${lateFrames} frames late from the gateways`;
