/** Small arrays that one parse hands on to the next. To allocate one costs as much as a short parse. */

const LENGTH = 64;
/** Each parse that is open at one time needs a few. */
const MOST = 8;

export const NO_INTS = new Int32Array(0);
const spares: Int32Array[] = [];

/** An array of zeros. */
export function takeSpare(): Int32Array {
  return spares.pop() ?? new Int32Array(LENGTH);
}

/** Gives an empty array for the owner to hold from now on, so that no stray write can do harm. */
export function giveBack(array: Int32Array): Int32Array {
  if (array.length === LENGTH && spares.length < MOST) spares.push(array.fill(0));
  return NO_INTS;
}
