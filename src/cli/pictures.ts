/** The formats `dot` and `svg`, which several subcommands share. */

export const PICTURE_FORMATS = ["dot", "svg"];

/** From DOT to what is printed. Only `svg` loads Graphviz. */
export async function loadPainter(format: string): Promise<(dot: string) => string> {
  if (format === "dot") return (dot) => dot;
  return (await import("../render/pictures/svg.js")).loadLayout();
}
