import { WASM } from '../generated/wasm';

/** The functions of assembly/index.ts, which documents their arguments. Arrays go as addresses. */
type Kernels = Record<
  | 'addNoise'
  | 'correlate'
  | 'fft'
  | 'integratePhase'
  | 'levelSums'
  | 'mix'
  | 'moveBins'
  | 'pcmToFloats'
  | 'phaseSteps'
  | 'phaseTrellis'
  | 'polyphase'
  | 'softBits'
  | 'viterbi',
  (...args: number[]) => number
>;

/** Longer signals go to a kernel in pieces of this many values. */
export const PIECE = 1 << 16;

const PAGE_BYTES = 65536;
const PAGES = 128;
/** The kernels' own constants lie below this address. */
const FIRST_FREE = PAGE_BYTES;

/**
 * The one WebAssembly instance, and its memory as scratch space.
 *
 * All lasting state is in ordinary arrays, which a call copies in and out. That costs far less than the
 * arithmetic, and it means that a modem owns nothing here: there is nothing to free and nothing can leak.
 */
class Workspace {
  private readonly memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  readonly kernels = new WebAssembly.Instance(new WebAssembly.Module(WASM), { env: { memory: this.memory } })
    .exports as unknown as Kernels;
  readonly octets = new Uint8Array(this.memory.buffer);
  readonly floats = new Float32Array(this.memory.buffer);
  private free = FIRST_FREE;

  clear(): this {
    this.free = FIRST_FREE;
    return this;
  }

  /** Leaves two vectors of slack after the space, so that a kernel may run over its end to finish a vector. */
  reserve(bytes: number): number {
    const address = this.free;
    this.free += (bytes + 47) & ~15;
    if (this.free > PAGES * PAGE_BYTES) throw new RangeError('A DSP call is too large for the workspace');
    return address;
  }

  putOctets(values: Uint8Array | Int8Array): number {
    const address = this.reserve(values.length);
    this.octets.set(values, address);
    return address;
  }

  /** Two zeros follow the values, for a filter whose last window is rounded one sample on. */
  putFloats(values: Float32Array): number {
    const address = this.reserve(4 * values.length);
    const end = (address >> 2) + values.length;
    this.floats.set(values, address >> 2);
    this.floats[end] = this.floats[end + 1] = 0;
    return address;
  }

  zero(address: number, count: number): void {
    this.floats.fill(0, address >> 2, (address >> 2) + count);
  }

  /** A view, good until the next call. */
  floatsAt(address: number, count: number): Float32Array {
    return this.floats.subarray(address >> 2, (address >> 2) + count);
  }
}

let shared: Workspace | undefined;

/** The workspace, emptied for a new call. */
export const openWorkspace = (): Workspace => (shared ??= new Workspace()).clear();
