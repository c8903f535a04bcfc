/** The page's state as the fragment of a URL: JSON, deflated, in base64url. */

import { DIALECTS } from "../grammar/grammar.js";
import { SEMANTICS } from "../semantics/semantics.js";
import { VIEWS, type Side, type Sources, type State } from "./state.js";

/** A short link could otherwise inflate without end. */
const MOST_BYTES = 64_000_000;

export async function fragmentOf(state: State): Promise<string> {
  const stream = new Blob([JSON.stringify(state)]).stream();
  const gzipped = stream.pipeThrough(new CompressionStream("gzip"));
  const packed = await new Response(gzipped).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replace(/\+/g, "-").replace(/\//g, "_").replace(/=+$/, "");
}

/** Nothing, if the fragment is damaged. */
export async function stateIn(fragment: string): Promise<State | undefined> {
  try {
    const state = JSON.parse(await inflate(fragment)) as State;
    return isSound(state) ? state : undefined;
  } catch {
    return undefined;
  }
}

/** The text of gzipped bytes, in base64 of either kind. */
export function inflate(base64: string): Promise<string> {
  const binary = atob(base64.replace(/-/g, "+").replace(/_/g, "/"));
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      if ((size += chunk.length) > MOST_BYTES) throw new RangeError("the link holds too much");
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream.pipeThrough(limit)).text();
}

const isText = (value: unknown): boolean => typeof value === "string";

/** The library checks `tables` and `limits` itself. */
function isSound({ title, sources, input, sides }: State): boolean {
  const hasSides = sides.length === 2 && sides.every(isSide);
  return isText(title) && isText(input) && areSources(sources) && hasSides;
}

function areSources({ grammar, lexer, modules, dialect, start = "" }: Sources): boolean {
  const texts = [grammar, lexer, start, ...modules.flatMap(([name, text]) => [name, text])];
  return texts.every(isText) && (dialect === undefined || DIALECTS.includes(dialect));
}

function isSide({ semantics, view, tree }: Side): boolean {
  const isIndex = Number.isSafeInteger(tree) && tree >= 0;
  return SEMANTICS.includes(semantics) && VIEWS.includes(view) && isIndex;
}
