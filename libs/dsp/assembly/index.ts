// AssemblyScript. Every kernel is a function of its arguments: none keeps state or allocates.
export { polyphase } from './fir';
export { integratePhase, mix, phaseSteps } from './fm';
export { addNoise } from './noise';
export { phaseTrellis } from './phase-trellis';
export { correlate } from './correlate';
export { viterbi } from './viterbi';
export { pcmToFloats } from './pcm';
export { levelSums, softBits } from './levels';
export { fft, moveBins } from './fft';
