import { openWorkspace, PIECE } from '../kernels/workspace';

/** The angle from each IQ sample to the next, in radians times `scale`: one value fewer than there are samples. */
export function phaseSteps(
  iq: Float32Array,
  scale: number,
  output: Float32Array = new Float32Array(iq.length / 2 - 1),
): Float32Array {
  for (let done = 0; done < output.length; done += PIECE) {
    const count = Math.min(PIECE, output.length - done);
    const space = openWorkspace();
    const result = space.reserve(4 * count);
    space.kernels.phaseSteps(
      space.putFloats(output.length > PIECE ? iq.subarray(2 * done, 2 * (done + count + 1)) : iq),
      count,
      scale,
      result,
    );
    output.set(space.floatsAt(result, count), done);
  }
  return output;
}

/**
 * Frequency modulation. Fills `iq` with unit phasors that start from `turns` and, for each value, advance by
 * `scale * value + bias` turns. Returns the last phase, to carry into the next call.
 */
export function integratePhase(
  values: Float32Array,
  scale: number,
  bias: number,
  turns: number,
  iq: Float32Array,
): number {
  for (let done = 0; done < values.length; done += PIECE) {
    const piece = values.length > PIECE ? values.subarray(done, done + PIECE) : values;
    const space = openWorkspace();
    const result = space.reserve(8 * piece.length);
    turns = space.kernels.integratePhase(space.putFloats(piece), piece.length, scale, bias, turns, result);
    iq.set(space.floatsAt(result, 2 * piece.length), 2 * done);
  }
  return turns;
}

/** Shifts IQ in frequency, in place: sample i turns by `turns + i * step`. Returns the next sample's turns. */
export function mix(iq: Float32Array, step: number, turns = 0): number {
  for (let done = 0; done < iq.length; done += PIECE) {
    const piece = iq.subarray(done, done + PIECE);
    const space = openWorkspace();
    const address = space.putFloats(piece);
    space.kernels.mix(address, piece.length / 2, turns + (step * done) / 2, step);
    piece.set(space.floatsAt(address, piece.length));
  }
  return (turns + (step * iq.length) / 2) % 1;
}
