import type { Capture } from './capture';
import type { Answer } from './jobs';
import { Meter } from './meter';
import { Recorder } from './recorder';

/** Takes one job's captures in order, and gives the answers that each makes. This is the heavy work. */
export type Analysis = (capture: Capture) => Answer[];

export function analysisFor({ job, waveforms }: Capture): Analysis {
  if (job.type === 'record') {
    const recorder = new Recorder(job, waveforms[0]);
    return ({ blocks, last }) => (last ? [recorder.push(blocks), { type: 'done' }] : [recorder.push(blocks)]);
  }
  const meter = new Meter(waveforms);
  return ({ blocks }) =>
    blocks.flatMap((block) => meter.push(block) ?? []).map((reading) => ({ type: 'reading', ...reading }));
}
