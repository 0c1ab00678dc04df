/** The instruments' own thread, so that neither the modem nor the links wait for their arithmetic. */
import { parentPort } from 'node:worker_threads';
import { type Analysis, analysisFor, type Answer, type Capture } from '@talkpath/instruments';

/** A job's next capture, or the ID of one that has ended. */
export type ToAnalysis = Capture | number;
/** One for each capture. */
export interface FromAnalysis {
  id: number;
  answers: Answer[];
}

const analyses = new Map<number, Analysis>();

parentPort?.on('message', (input: ToAnalysis) => {
  if (typeof input === 'number') return void analyses.delete(input);
  const { id } = input;
  const analysis = analyses.get(id) ?? analysisFor(input);
  analyses.set(id, analysis);
  parentPort?.postMessage({ id, answers: analysis(input) } satisfies FromAnalysis);
});
