/** Arrays that one parse hands on to the next. To allocate one costs as much as a short parse. */

const LENGTH = 64;
/** Each parse that is open at one time needs a few. */
const MOST = 16;

export const NO_INTS = new Int32Array(0);
const spares: Int32Array[] = [];

/** It begins with a zero, and the rest is whatever its last user left there. */
export function takeSpare(): Int32Array {
  return spares.pop() ?? new Int32Array(LENGTH);
}

/** Gives an empty array for the owner to hold from now on, so that no stray write can do harm. */
export function giveBack(array: Int32Array): Int32Array {
  if (array.length === LENGTH && spares.length < MOST) {
    array[0] = 0;
    spares.push(array);
  }
  return NO_INTS;
}

let workspace: ArrayBufferLike = NO_INTS.buffer;

/** An array whose pages are likely to be warm. It holds whatever its last user left there. */
export function takeWorkspace(length: number): Int32Array {
  if (workspace.byteLength < 4 * length) return new Int32Array(length);
  const array = new Int32Array(workspace, 0, length);
  workspace = NO_INTS.buffer;
  return array;
}

export function giveBackWorkspace({ buffer }: Int32Array): void {
  if (buffer.byteLength > workspace.byteLength) workspace = buffer;
}
