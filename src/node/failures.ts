/** What the file system refuses, in words with a way out. */

import { CoppiceError } from "../text/diagnostic.js";
import { printable } from "../text/excerpt.js";

const NOT_ALLOWED = "permission is denied: check the permissions of the file and its folder";

const CAUSES = new Map([
  ["EISDIR", "it is a folder: name a file in it"],
  ["ENOTDIR", "a part of its path is not a folder: check the path"],
  ["EACCES", NOT_ALLOWED],
  ["EPERM", NOT_ALLOWED],
  ["EROFS", "the file system is read-only: choose another place"],
  ["ENOSPC", "the disk is full: make room, or choose another place"],
  ["ELOOP", "its symbolic links lead round in a circle: mend them"],
  ["ENAMETOOLONG", "the name is too long: give a path, not the text itself"],
  ["ERR_INVALID_ARG_VALUE", "no file can have that name: check the path"],
]);

const MISSING = {
  read: "there is no such file: check the path",
  write: "its folder does not exist: create it first",
};

export function fileFailure(action: "read" | "write", path: string, error: unknown): CoppiceError {
  if (error instanceof CoppiceError) return error;
  const code = codeOf(error);
  const cause =
    code === "ENOENT" ? MISSING[action] : (CAUSES.get(code) ?? printable(String(error)));
  return new CoppiceError(`cannot ${action} ${shownPath(path)}: ${cause}`, { cause: error });
}

export function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code);
}

/** A path that must be cut keeps its end, which is the part that tells files apart. */
export function shownPath(path: string): string {
  return `\`${printable(path.length > 300 ? `…${path.slice(-300)}` : path)}\``;
}
