import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { decodeText, readText } from "../../src/node/files.js";
import { writeAtomically } from "../../src/node/writing.js";
import { Budget, LimitError } from "../../src/text/limits.js";
import { folderWith } from "./support.js";

/** Makes the next call of a function of `node:fs` fail. */
function failOnce(name, code) {
  const spy = vi.spyOn(fs, name).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
}

const TEXT = "größe “€” 😀\r\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const bytes = (text) => Buffer.from(text, "latin1");

describe("decodeText", () => {
  it.each([
    ["UTF-8", Buffer.from(TEXT), undefined],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`), undefined],
    ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`), undefined],
    ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16(), undefined],
    ["UTF-16 that is named", utf16(TEXT), "utf16le"],
    ["a mark before a name", Buffer.from(`\ufeff${TEXT}`), "latin1"],
  ])("reads %s", (_, data, encoding) => {
    expect(decodeText(data, "f", { encoding })).toMatchObject({
      name: "f",
      text: TEXT,
      warnings: [],
    });
  });

  it("guesses Windows-1252, and says so at the first byte that is not UTF-8", () => {
    const { text, warnings } = decodeText(bytes("a\nb \x93\x80\xe9\x9f\x94"), "f");
    expect(text).toBe("a\nb “€éŸ”");
    expect(warnings).toMatchObject([{ line: 2, column: 3, message: /Windows-1252/ }]);
  });

  it.each([
    ["cp1252", "€é"],
    ["Latin-1", "\x80é"],
    ["windows-1251", "Ђй"],
  ])("takes %s without a warning", (encoding, text) => {
    expect(decodeText(bytes("\x80\xe9"), "f", { encoding })).toMatchObject({ text, warnings: [] });
  });

  it("takes text with a stray control character", () => {
    expect(decodeText(bytes("a\0b"), "f").text).toBe("a\0b");
  });

  it.each([
    [bytes("\x89PNG\r\n\x1a\n\0\0\0\r"), undefined, "is binary"],
    [utf16("no mark"), undefined, "--encoding"],
    [bytes("\xff\xfe\0\0a\0\0\0"), undefined, "UTF-32"],
    [bytes("\xff\xfea"), undefined, "not valid utf-16le"],
    [bytes("\xe9"), "utf-8", "not valid utf-8"],
    [bytes("a"), "morse", "unknown encoding `morse`"],
  ])("refuses bad text %#", (data, encoding, message) => {
    expect(() => decodeText(data, "f", { encoding })).toThrow(message);
  });
});

describe("readText", () => {
  it("says why a file cannot be read", () => {
    const at = folderWith({ file: "a" });
    expect(() => readText(at("missing"))).toThrow(/missing`: there is no such file/);
    expect(() => readText(at())).toThrow("it is a folder");
    expect(() => readText(at("file/x"))).toThrow("is not a folder");
    failOnce("openSync", "EACCES");
    expect(() => readText(at("file"))).toThrow("permission is denied");
  });

  it("limits characters, not bytes", () => {
    const at = folderWith({ fits: "\ufeff€€€€", long: "abcde" });
    const options = { limit: "grammar", budget: new Budget({ limits: { grammar: 4 } }) } as const;
    expect(readText(at("fits"), options).text).toBe("€€€€");
    expect(() => readText(at("long"), options)).toThrow("--limit grammar=N");
  });

  it("refuses a file that is too large to be read at all", () => {
    const at = folderWith({ huge: "" });
    fs.truncateSync(at("huge"), 3e9);
    expect(() => readText(at("huge"))).toThrow(LimitError);
  });
});

describe("writeAtomically", () => {
  it("keeps the mode, and follows links even to a new file", () => {
    const at = folderWith({ "real/old": "old" });
    fs.chmodSync(at("real/old"), 0o764);
    for (const name of ["old", "new"]) {
      fs.symlinkSync(`real/${name}`, at(name));
      writeAtomically([[at(name), TEXT]]);
      expect(fs.readFileSync(at(`real/${name}`), "utf8")).toBe(TEXT);
    }
    expect(fs.statSync(at("real/old")).mode & 0o777).toBe(0o764);
    expect(fs.readdirSync(at("real"))).toEqual(["new", "old"]);
  });

  it("leaves the old file and nothing else after a failure", () => {
    const at = folderWith({ file: "old" });
    failOnce("fsyncSync", "ENOSPC");
    expect(() => writeAtomically([[at("file"), "new"]])).toThrow("the disk is full");
    expect(() => writeAtomically([[at("no/file"), "new"]])).toThrow("its folder does not exist");
    expect(() => writeAtomically([[at(), "new"]])).toThrow("it is a folder");
    expect(fs.readFileSync(at("file"), "utf8")).toBe("old");
    expect(fs.readdirSync(at())).toEqual(["file"]);
  });
});
