/** Drives the page that the built command writes, from disk, in headless Chromium. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hasBrowser, launchBrowser } from "../support/browser.js";
import { coppice, folderWith } from "../support/command.js";

describe.skipIf(!hasBrowser)("the playground", () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  /** Whatever a test does, the page may fetch nothing, raise no error and open no dialogue. */
  async function open(files = {}, args: string[] = [], options = {}) {
    const cwd = folderWith(files);
    expect(coppice(["playground", ...args, "-o", "page.html"], { cwd }).status).toBe(0);
    const url = pathToFileURL(join(cwd, "page.html")).href;
    const context = await browser.newContext({ offline: true, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    const faults: string[] = [];
    context.on("request", (request) => {
      if (request.url() !== url && !request.url().startsWith("blob:")) faults.push(request.url());
    });
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  const soon = (read) => expect.poll(read, { timeout: 60_000 });
  const texts = (page, selector) => soon(() => page.locator(selector).allTextContents());
  const counts = (page) => texts(page, ".pane[aria-busy=false] .count");
  const editor = (page, name) => page.getByRole("textbox", { name, exact: true });
  const load = (page, label) => page.getByLabel("Example").selectOption({ label });
  async function type(page, name, text) {
    await editor(page, name).press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }

  test("loads an example, reparses an edit, switches semantics and loads a witness", async () => {
    const page = await open();
    await load(page, "The dangling else");
    await texts(page, ".brackets").toContain("(if red (if late go else stop))");
    await counts(page).toEqual(["2 trees", "1 tree"]);

    await type(page, "Input", "if red if red if late go else stop");
    await counts(page).toEqual(["3 trees", "1 tree"]);
    await page.getByLabel("Second semantics").selectOption("precedence");
    await counts(page).toEqual(["3 trees", "3 trees"]);

    await type(page, "Input", "if else");
    await counts(page).toEqual(["no parse", "no parse"]);
    await soon(() =>
      page.locator("#input :is(.cm-lintRange-error, .cm-lintPoint-error)").count(),
    ).toBeGreaterThan(0);

    const witness = page.locator("[aria-busy=false] .witness").first();
    await witness.click();
    await texts(page, "#input .cm-content").toEqual([await witness.textContent()]);
    await counts(page).toEqual(["2 trees", "2 trees"]);
  });

  test("the input keeps its colours, and offers fixes and completions, as broken text is typed", async () => {
    const grammar = String.raw`
      layout L = [\ \n]* !>> [\ \n];
      lexical Name = ([a-z] !<< [a-z]+ !>> [a-z]) \ "print";
      lexical Text = [\"] ![\"]* [\"];
      start syntax All = ("print" Value ";")*;
      syntax Value = Name | Text | "(" Value ")" | Value "+" Value;`;
    const page = await open({ "All.rsc": `module All${grammar}` }, ["All.rsc"]);
    await editor(page, "Input").click();
    await page.keyboard.type('print ("a")); print b + b + b; print b;');
    await texts(page, "#input .cm-lintRange-error").toEqual([")"]);
    await texts(page, "#input .hl-string").toEqual(['"a"']);
    await soon(async () =>
      (await page.locator("#input .cm-lintRange-warning").allTextContents()).join(""),
    ).toBe("b + b + b");

    await page.locator("#input .cm-lintRange-error").hover();
    await page.locator(".cm-diagnosticAction", { hasText: "Remove" }).click();
    await texts(page, "#input .cm-content").toEqual(['print ("a"); print b + b + b; print b;']);
    await texts(page, "#input .cm-lintRange-error").toEqual([]);

    await editor(page, "Input").press("End");
    await page.keyboard.type(" pr");
    await texts(page, ".cm-completionLabel").toEqual(["print"]);
  });

  test("applies a suggestion at a click: an edit that can be undone, or another semantics", async () => {
    const page = await open();
    const grammar = () => page.locator("#grammar .cm-line").allTextContents();
    const apply = (name) =>
      page
        .getByRole("button", { name: `Apply: ${name}`, disabled: false })
        .first()
        .click();
    await type(page, "Grammar", "%%\ne: 'n' | e '-' e;");
    await type(page, "Input", "n - n - n");
    await counts(page).toEqual(["2 trees", "1 tree"]);
    await apply("add %right '-'");
    await soon(grammar).toEqual(["%right '-'", "%%", "e: 'n' | e '-' e;"]);
    await counts(page).toEqual(["1 tree", "1 tree"]);
    await texts(page, ".brackets").toEqual(["(n - (n - n))", "(n - (n - n))"]);
    await editor(page, "Grammar").press("ControlOrMeta+z");
    await soon(grammar).toEqual(["%%", "e: 'n' | e '-' e;"]);

    await load(page, "a + if a + a");
    await apply("use --semantics deep");
    await soon(() => page.getByLabel("First semantics").inputValue()).toBe("deep");
    await counts(page).toEqual(["1 tree", "1 tree"]);
  });

  test("every example shows what its lesson says", async () => {
    const page = await open();
    const examples = [
      ["A search box", "2 trees", "1 tree"],
      ["The dangling else", "2 trees", "1 tree"],
      ["a + if a + a", "2 trees", "1 tree"],
      ["A precedence that loses a sentence", "1 tree", "no parse"],
      ["A calculator, with a lexer", "2 trees", "1 tree"],
      ["JSON", "1 tree", "1 tree"],
      ["A small ML", "5 trees", "1 tree"],
      ["yacc and Happy disagree", "1 tree", "1 tree"],
    ];
    await texts(page, "#example option").toHaveLength(examples.length);
    for (const [title, ...wanted] of examples) {
      await load(page, title);
      await counts(page).toEqual(wanted);
      await texts(page, "#problems").toEqual([""]);
    }
    await texts(page, ".picture").toEqual([
      expect.stringContaining("type"),
      expect.stringContaining("value"),
    ]);
    await texts(page, "#findings h4").toContain("They differ");
  });

  test("steps through trees and lights up spans, by pointer and by keyboard", async () => {
    const page = await open();
    const pane = page.getByRole("region", { name: "First side" });
    await pane.locator(".symbol.span_8_18").hover();
    await texts(page, ".lit").toEqual(["ash or elm"]);
    await page.mouse.move(0, 0);
    await texts(page, ".lit").toEqual([]);

    await editor(page, "Input").focus();
    const picture = pane.locator(".picture:focus");
    for (let i = 0; i < 7 && !(await picture.count()); i++) await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowLeft");
    await texts(page, ".lit").toEqual(["elm"]);

    const first = await pane.locator(".brackets").textContent();
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await texts(pane, ".place").toEqual(["2 of 2"]);
    expect([first, await pane.locator(".brackets").textContent()].sort()).toEqual([
      "((oak and ash) or elm)",
      "(oak and (ash or elm))",
    ]);
    expect(await pane.locator(".choice").count()).toBe(0);
  });

  test("takes `</script>` as a token, and runs no text as code", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const grammar = `%%\ns : "</script>" { alert(2) } | "<!--" "$&" | "${markup}" ;\n`;
    const page = await open({ "tags.y": grammar }, ["tags.y", "-e", "</script>"]);
    await texts(page, ".picture .token text").toEqual(["</script>", "</script>"]);
    expect(await page.locator("#grammar .cm-line").allTextContents()).toEqual(grammar.split("\n"));

    await type(page, "Input", markup);
    await texts(page, ".brackets").toEqual([markup, markup]);
    await type(page, "Input", "</script></script>");
    await texts(page, ".pane .fault").toContainEqual(expect.stringContaining("</script>"));
    expect(await page.locator("img:not(.cm-widgetBuffer), main script").count()).toBe(0);
  });

  test("marks a grammar's errors, and keeps its state in the address", async () => {
    const page = await open();
    await type(page, "Grammar", "%%\ne : e '-' e | missing ;");
    await texts(page, "#grammar .cm-lintRange-error").toEqual(["missing"]);
    await counts(page).toEqual(["no grammar", "no grammar"]);

    await type(page, "Grammar", "%token N\n%%\ne : e '-' e | N ;");
    await page.getByRole("button", { name: "Lexer" }).click();
    await type(page, "Lexer", "%%\n[0-9]+ return N;\n. return yytext[0];");
    await type(page, "Input", "1-2-3-40");
    await page.getByRole("button", { name: "Copy link" }).click();
    await texts(page, "#share").not.toEqual(["Copy link"]);
    await page.reload();
    await counts(page).toEqual(["5 trees", "1 tree"]);
    await texts(page, "#input .cm-content").toEqual(["1-2-3-40"]);

    await page.goto(page.url().slice(0, -20));
    await texts(page, "#lesson").toEqual([expect.stringContaining("damaged")]);
  });

  test("stops a heavy parse, and then works again", async () => {
    const heavy = ["-e", "a".repeat(3000), "--limit", "work=1e15", "--semantics", "none,none"];
    const page = await open({ "e.y": "%%\ne : e e | 'a' ;" }, ["e.y", ...heavy]);
    await page.getByRole("button", { name: "Stop" }).click();
    await counts(page).toEqual(["stopped", "stopped"]);
    await type(page, "Input", "aaa");
    await counts(page).toEqual(["2 trees", "2 trees"]);
  });

  test("holds a grammar's imports, fits a phone, and has two themes", async () => {
    const files = {
      "lang/Main.rsc": 'module lang::Main\nimport lang::Word;\nstart syntax S = Word "!";',
      "lang/Word.rsc": "module lang::Word\nlexical Word = [a-z]+;",
    };
    const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
    const page = await open(files, ["lang/Main.rsc", "-e", `${"oak".repeat(40)}!`], phone);
    await counts(page).toEqual(["1 tree", "1 tree"]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);

    const redness = async () =>
      Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor")));
    expect(await redness()).toBeLessThan(50);
    await page.getByRole("button", { name: "Dark theme" }).click();
    expect(await redness()).toBeGreaterThan(200);
  });
});
