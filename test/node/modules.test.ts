import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { findModule, rootFolder } from "../../src/node/modules.js";
import { folderWith } from "./support.js";

it.each([
  ["src/lang/pico/Syntax.rsc", "lang::pico::Syntax", "src"],
  ["lang/Syntax.RSC", "lang::Syntax", "."],
  ["src/slang/Syntax.rsc", "lang::Syntax", "src/slang"],
  ["src/Copy.rsc", "src::Syntax", "src"],
  ["src/Syntax.rsc", undefined, "src"],
])("the root of %s as %s is %s", (file, module, root) => {
  expect(rootFolder(file, module)).toBe(join(root));
});

it("finds modules only inside the search path", () => {
  const at = folderWith({ "src/a/B.rsc": "", "src-other/C.rsc": "" });
  symlinkSync(at("src-other/C.rsc"), at("src/Out.rsc"));
  symlinkSync(at("src-other"), at("src/out"));
  symlinkSync(at("src/a/B.rsc"), at("src/In.rsc"));
  const find = (module) => findModule(module, [at("src")]);
  expect([find("a::B"), find("In")]).toEqual([at("src/a/B.rsc"), at("src/In.rsc")]);
  for (const module of ["..::src-other::C", "../src-other/C", "a/B", "::a::B", "Out", "out::C"]) {
    expect(find(module)).toBeUndefined();
  }
  expect(findModule("Out", [at("src"), at("src-other")])).toBe(at("src/Out.rsc"));
});
