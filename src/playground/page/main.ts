/** Starts the page, and runs its header: the examples, the link and the theme. */

import { examplesFrom, type Example } from "../examples.js";
import { fragmentOf, inflate, stateIn } from "../fragment.js";
import type { State } from "../state.js";
import { fill, find, prose } from "./dom.js";
import { Playground } from "./playground.js";

/** The build supplies these: the files of `grammars/`, and the workers' code, gzipped in base64. */
declare const GRAMMAR_FILES: Record<string, string>;
declare const WORKER_CODE: string;

/** Browsers limit how often the address may change. */
const PAUSE_FOR_ADDRESS = 400;
const DAMAGED = "The link is damaged or cut short, so its grammar could not be loaded.";

const given = JSON.parse(find("#given").textContent) as State | null;
const examples: readonly Example[] = [
  ...(given ? [{ ...given, lesson: "" }] : []),
  ...examplesFrom((path) => GRAMMAR_FILES[path]),
];
const menu = find<HTMLSelectElement>("#example");

/** Names what is loaded, and gives it back without its lesson. */
function introduce({ title, sources, input, sides }: State, notice?: string): State {
  const known = examples.findIndex((it) => it.title === title);
  fill(menu, ...examples.map((it) => new Option(it.title)), known < 0 && new Option(title));
  menu.selectedIndex = known < 0 ? examples.length : known;
  if (known < 0) menu.options[examples.length].disabled = true;
  fill(find("#lesson"), ...prose(notice ?? examples[known]?.lesson ?? ""));
  document.title = `${title} · Coppice`;
  return { title, sources, input, sides };
}

async function addressedState(): Promise<State> {
  if (location.hash.length <= 1) return introduce(examples[0]);
  const state = await stateIn(location.hash.slice(1));
  return state ? introduce(state) : introduce(examples[0], DAMAGED);
}

async function address(state: State): Promise<void> {
  history.replaceState(null, "", `#${await fragmentOf(state)}`);
}

async function copyLink(state: State): Promise<void> {
  const share = find("#share");
  await address(state);
  try {
    await navigator.clipboard.writeText(location.href);
    fill(share, "Copied");
  } catch {
    fill(share, "Copy the address");
  }
  window.setTimeout(() => fill(share, "Copy link"), 2000);
}

/** The theme follows the system until the button is pressed. */
function offerThemes(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const toggle = find("#theme");
  const apply = (dark: boolean): void => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    toggle.ariaPressed = String(dark);
  };
  apply(system.matches);
  system.addEventListener("change", ({ matches }) => apply(matches));
  toggle.addEventListener("click", () => apply(toggle.ariaPressed !== "true"));
}

async function start(): Promise<void> {
  const code = new Blob([await inflate(WORKER_CODE)], { type: "text/javascript" });
  let timer: number | undefined;
  const playground = new Playground(URL.createObjectURL(code), await addressedState(), (state) => {
    window.clearTimeout(timer);
    timer = window.setTimeout(() => void address(state), PAUSE_FOR_ADDRESS);
  });
  // Until something changes the address stays as it is, so a page that is written anew is seen.
  window.clearTimeout(timer);
  menu.addEventListener("change", () => playground.load(introduce(examples[menu.selectedIndex])));
  window.addEventListener("hashchange", () => {
    window.clearTimeout(timer);
    void addressedState().then((state) => playground.load(state));
  });
  find("#share").addEventListener("click", () => void copyLink(playground.state));
}

offerThemes();
void start();
