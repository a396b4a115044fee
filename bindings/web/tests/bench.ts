// Solves a second on the opening scene while its largest rod is dragged in circles, and the size of the page.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { DESK, frameOf, launch, locator, PAGE, particlesOf, settle, visit } from "./browser";

const WARM_SECONDS = 2, SECONDS = 8;

async function main(): Promise<void> {
    const browser = await launch(), page = await visit(browser, { ...DESK, reducedMotion: "reduce" });
    await settle(page);
    const place = await locator(page), { bodies } = await frameOf(page);
    await page.mouse.move(...place(bodies[1]?.pivot ?? [0, 0]));
    await page.mouse.down();
    await page.keyboard.press("Space");
    const dragFor = async (seconds: number): Promise<void> => {
        for (const end = performance.now() + 1000 * seconds; performance.now() < end;) {
            const angle = performance.now() / 600;
            await page.mouse.move(...place([500 + 290 * Math.cos(angle), 500 + 290 * Math.sin(angle)]));
        }
    };
    await dragFor(WARM_SECONDS);
    const first = await frameOf(page), start = performance.now();
    await dragFor(SECONDS);
    const last = await frameOf(page), seconds = (performance.now() - start) / 1000;
    if (!last.held || !last.playing) throw new Error("the drag did not last");
    await page.mouse.up();
    await page.keyboard.press("Space");
    const particles = (await particlesOf(page)).length / 2;
    console.log(`${((last.solves - first.solves) / seconds).toFixed(1)} solves a second, with ${bodies.length} stirrers ` +
        `and ${particles} particles; the last took ${last.milliseconds.toFixed(1)} ms, error ${last.error.toExponential(0)}`);
    const bytes = readFileSync(PAGE);
    console.log(`the page is ${bytes.length} bytes, or ${gzipSync(bytes).length} with gzip`);
    await browser.close();
}

void main();
