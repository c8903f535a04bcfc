/** Headless Chromium, which asks nothing of the network. */

import { chromium } from "playwright-core";
import { findTool } from "./tools.js";

const executablePath = findTool("chromium", "chromium-browser", "google-chrome");
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const hasBrowser = executablePath !== undefined;

export const launchBrowser = () => chromium.launch({ executablePath, args: QUIET });
