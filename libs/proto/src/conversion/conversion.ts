/** Joins a domain type to its generated wire type. What arrives is checked; what leaves is trusted. */
export interface Conversion<Domain, Wire> {
  toWire: (value: Domain) => Wire;
  /** Throws a `WireError` if the value is missing or unsound. */
  fromWire: (value: Wire | undefined) => Domain;
}

export class WireError extends Error {
  override readonly name = 'WireError';

  constructor(
    readonly problem: string,
    /** The enum value or variant is one that a later version might send, so skipping the message is an option. */
    readonly unrecognised = false,
    readonly path: readonly (string | number)[] = [],
  ) {
    super(path.length > 0 ? `${path.join('.')}: ${problem}` : problem);
  }
}

/** The same complaint, about a part of a message. */
export const within = (name: string | number, error: unknown) =>
  error instanceof WireError
    ? new WireError(error.problem, error.unrecognised, [name, ...error.path])
    : error;

/** Reads a part of a message, and names the part in any complaint. */
export function readPart<D, W>(name: string | number, conversion: Conversion<D, W>, value: W | undefined): D {
  try {
    return conversion.fromWire(value);
  } catch (error) {
    throw within(name, error);
  }
}

/** `fromWire` for a reader that carries on after bad input. */
export function tryFromWire<D, W>(conversion: Conversion<D, W>, value: W | undefined): D | WireError {
  try {
    return conversion.fromWire(value);
  } catch (error) {
    if (error instanceof WireError) return error;
    throw error;
  }
}

export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new WireError('missing');
  return value;
}
