/** A block this far above the noise floor holds a signal: 4 dB. */
const THRESHOLD = 2.5;
/** How far the floor moves towards each block: quickly when it is quiet, and slowly under a signal. */
const QUIET_RATE = 0.05;
const BUSY_RATE = 0.0005;

/** Tells a receiver's blocks of signal from its blocks of noise, by their power. */
export class CarrierSense {
  private floor: number | undefined;

  busy(iq: Float32Array): boolean {
    let power = 0;
    for (let at = 0; at < iq.length; at++) power += iq[at] * iq[at];
    power /= iq.length;
    // A radio that is starting or broken gives zeros or worse, which say nothing of its noise.
    if (!(power < Infinity) || (power === 0 && this.floor === undefined)) return false;
    this.floor ??= power;
    const busy = power > THRESHOLD * this.floor + 1e-9;
    this.floor +=
      (Math.min(power, 2 * THRESHOLD * this.floor + 1e-9) - this.floor) * (busy ? BUSY_RATE : QUIET_RATE);
    return busy;
  }
}
