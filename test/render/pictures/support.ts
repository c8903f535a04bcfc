/** Reads pictures back from the SVG that Graphviz makes of them. */

import { Engine } from "../../../src/compile/engine.js";
import { readGrammar } from "../../../src/readers/index.js";
import { loadLayout } from "../../../src/render/pictures/svg.js";

export const layout = await loadLayout();

export const engineOf = (grammar: string, semantics?, lex?: string) =>
  new Engine(readGrammar(grammar, { lex }), { semantics });

const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"' };
const decoded = (xml: string) =>
  xml.replace(/&(#?)(\w+);/g, (_, numeric, name) =>
    numeric ? String.fromCodePoint(Number(name)) : ENTITIES[name],
  );

export const linesOf = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, line]) => decoded(line).replace(/\xa0/g, " "));

export function nodesOf(svg: string) {
  return [...svg.matchAll(/<g id="node\d+" class="node ?([^"]*)">([^]*?)<\/g>/g)].map(
    ([, classes, body]) => {
      const [, x, y] = /<text[^>]* x="([^"]*)" y="([^"]*)"/.exec(body)!;
      return {
        roles: classes.split(" "),
        span: /span_(\d+)_(\d+)/.exec(classes)?.slice(1).join("-"),
        lines: linesOf(body),
        x: Number(x),
        y: Number(y),
      };
    },
  );
}

export const withRole = (svg: string, role: string) =>
  nodesOf(svg).filter(({ roles }) => roles.includes(role));

export const edgeCount = (svg: string) => svg.split('class="edge').length - 1;
