/** Lays out DOT as SVG, with a Graphviz that is loaded on first use. */

import type { Viz } from "@viz-js/viz";

let graphviz: Promise<Viz> | undefined;

export type Layout = (dot: string) => string;

export async function loadLayout(): Promise<Layout> {
  const viz = await (graphviz ??= import("@viz-js/viz").then(({ instance }) => instance()));
  return (dot) => {
    const svg = viz.renderString(dot, { format: "svg" });
    // A title is a node's id, which a browser would show as a tooltip.
    return svg.slice(svg.indexOf("<svg")).replace(/^(<title>.*<\/title>|<!--.*-->)\n/gm, "");
  };
}
