// The built page in headless Chromium, from a file, worked as a user would.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import type { Frame, Pair } from "../protocol";

export const PAGE = resolve("build/web/index.html");
export const DESK: BrowserContextOptions = { viewport: { width: 1280, height: 800 } };
export const PHONE: BrowserContextOptions =
    { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

export function launch(): Promise<Browser> {
    const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    const args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync"];
    return chromium.launch({ executablePath, args });
}

export async function visit(browser: Browser, options: BrowserContextOptions, fragment = ""): Promise<Page> {
    const page = await (await browser.newContext(options)).newPage();
    page.setDefaultTimeout(60_000);
    await page.goto(pathToFileURL(PAGE).href + fragment);
    await page.waitForFunction(() => document.getElementById("title")?.textContent !== "Loading");
    return page;
}

/** Waits until a paused page has done, and drawn, all that it was asked. */
export async function settle(page: Page): Promise<void> {
    await page.waitForFunction(() => window.stirflow.settled);
    await page.evaluate(() => new Promise(requestAnimationFrame));
}

export async function choose(page: Page, title: string): Promise<void> {
    await page.selectOption("#presets", { label: title });
    await page.waitForFunction((wanted) => document.getElementById("title")?.textContent === wanted, title);
}

/** Without its layers, which are slow to hand over. */
export function frameOf(page: Page): Promise<Frame> {
    return page.evaluate(() =>
        ({ ...(window.stirflow.frame as Frame), dye: null, particles: null, streamlines: [], outlines: [], speed: null }));
}

/** The dye's x and y in turn, in the view. The page must be paused. */
export async function particlesOf(page: Page): Promise<number[]> {
    await page.evaluate(() => {
        window.stirflow.layers.push("particles");
        window.stirflow.refresh();
    });
    await settle(page);
    return JSON.parse(await page.evaluate(() => `[${window.stirflow.frame?.particles?.join()}]`)) as number[];
}

export async function awaitSolves(page: Page, count: number): Promise<void> {
    await page.waitForFunction((total) => (window.stirflow.frame?.solves ?? 0) >= total, (await frameOf(page)).solves + count);
}

/** From the view to the window's pixels. */
export async function locator(page: Page): Promise<(point: Pair) => Pair> {
    const { width, height } = await frameOf(page), box = await page.locator("#stage").boundingBox();
    if (!box) throw new Error("the stage is hidden");
    const scale = Math.min(box.width / width, box.height / height);
    return ([x, y]) => [box.x + box.width / 2 + scale * (x - width / 2), box.y + box.height / 2 - scale * (y - height / 2)];
}
