/** Small arrays that one parse hands on to the next. To allocate one costs as much as a short parse. */

const LENGTH = 128;
/** Each parse that is open at one time needs a few. */
const MOST = 8;

const spares: Int32Array[] = [];

/** An array of zeros. */
export function takeSpare(): Int32Array {
  return spares.pop() ?? new Int32Array(LENGTH);
}

/** Nothing may write to the array after this. */
export function giveBack(array: Int32Array): void {
  if (array.length === LENGTH && spares.length < MOST) spares.push(array.fill(0));
}
