// Drives the built site in Chromium, found on the PATH or in $CHROMIUM. With a folder as argument, it saves screenshots.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { preview } from "vite";

const OFFLINE_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];
const [screenshots] = process.argv.slice(2);

async function photograph(page: Page, name: string): Promise<void> {
  if (screenshots) await page.screenshot({ path: join(screenshots, `${name}.png`), fullPage: true });
}

/** Waits for both solvers, and returns our column of the table. */
async function shownValues(page: Page): Promise<string[]> {
  await page.locator("#conventional", { hasText: /\d m?s/ }).waitFor();
  return page.locator(".playground td:nth-child(2)").allTextContents();
}

async function checkHilbert(page: Page): Promise<void> {
  const values = await shownValues(page);
  const errors = [Number(values[0]) / 2.182696097757424 - 1, Number(values[5]) / 5.7797008628348e-151 - 1];
  assert.ok(Math.max(...errors.map(Math.abs)) < 1e-11, `the Hilbert values are ${values}`);
  assert.match(await page.locator("#ours").innerText(), /method tn.*Trust 1\d digits of every value/);
  assert.ok((await page.locator(".plot circle").count()) === 100, "the plot shows 100 values");
  await photograph(page, "playground");
}

/** By keyboard alone: singular values, of Kahan's matrix, which is dense and so runs on the kernels. */
async function checkKernels(page: Page): Promise<void> {
  assert.equal(await page.evaluate("crossOriginIsolated"), false);
  const worker = page.workers().find((each) => each.url().includes("hra-worker"));
  assert.ok(worker, "hra runs in a worker");
  await worker.evaluate(`self.instances = 0; WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(target, list) { const instance = new target(...list); self.instances++; return instance; } }); 0`);
  await page.focus("[name=call]");
  for (const key of ["ArrowDown", "Tab", "k", "Tab", "8", "0", "Enter"]) await page.keyboard.press(key);
  await shownValues(page);
  assert.match(await page.locator(".playground pre").innerText(), /gallery\("kahan", 80\).*svd\(A\)/s);
  assert.ok(Number(await worker.evaluate("self.instances")) > 0, "the WebAssembly kernels were instantiated");
}

async function checkPastedText(page: Page): Promise<void> {
  await page.selectOption("[name=family]", "");
  await page.fill("[name=text]", "[3 0; 0 4e-200]");
  await page.click("[type=submit]");
  assert.deepEqual((await shownValues(page)).map(Number), [3, 4e-200]);
  await page.fill("[name=text]", "1 2\n3 oops");
  await page.click("[type=submit]");
  await page.locator("[role=alert]", { hasText: /line 2/ }).waitFor();
  await photograph(page, "error");
}

async function checkPhoneInTheDark(page: Page): Promise<void> {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  await page.reload();
  await shownValues(page);
  assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "nothing overflows a phone");
  await photograph(page, "phone");
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.emulateMedia({ colorScheme: "light" });
}

async function checkManual(page: Page, site: string): Promise<void> {
  await page.goto(`${site}relative-accuracy.html`);
  assert.ok((await page.locator("mjx-container").count()) > 0, "formulas are typeset");
  await photograph(page, "manual");
  await page.click(".DocSearch-Button");
  await page.fill("#localsearch-input", "Lobatto");
  await page.locator('.VPLocalSearchBox a[href*="quadrature"]').first().waitFor();
  await page.goto(site);
  await photograph(page, "home");
  await page.getByRole("link", { name: "API", exact: true }).first().click();
  await page.getByRole("link", { name: "@hra/linalg" }).first().waitFor();
  await photograph(page, "api");
}

const server = await preview({ configFile: false, appType: "mpa", preview: { host: "127.0.0.1", port: 0 } });
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: OFFLINE_FLAGS });
try {
  const site = server.resolvedUrls?.local[0] ?? "";
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const complaints: string[] = [];
  page.on(
    "console",
    (message) => message.type() === "error" && complaints.push(`${message.text()} at ${message.location().url}`),
  );
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "request",
    (request) => /^https?:/.test(request.url()) && !request.url().startsWith(site) && complaints.push(request.url()),
  );
  await page.goto(`${site}playground.html`);
  for (const check of [checkHilbert, checkKernels, checkPastedText, checkPhoneInTheDark, checkManual])
    await check(page, site);
  assert.deepEqual(complaints, []);
  console.log("The site works in Chromium.");
} finally {
  await browser.close();
  await server.close();
}
