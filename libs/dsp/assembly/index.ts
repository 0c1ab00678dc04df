// AssemblyScript. Every kernel is a function of its arguments: none keeps state or allocates.
export { polyphase } from './fir';
export { integratePhase, mix, phaseSteps } from './fm';
export { addNoise } from './noise';
export { likeliestLevels, metricBits, normalise, phaseTrellis } from './phase-trellis';
export { correlate } from './correlate';
export { scatter, viterbi } from './viterbi';
export { pcmToFloats } from './pcm';
export { flipSigns, levelSums, softBits } from './levels';
export { fft, moveBins } from './fft';
