// Draws the presets named, or all, at a desk's width and a phone's, into build/web-screenshots.
import type { Page } from "playwright-core";
import { awaitSolves, choose, DESK, frameOf, launch, PHONE, settle, visit } from "./browser";

const STEPS = 100;

async function stir(page: Page): Promise<void> {
    const { bodies } = await frameOf(page);
    await page.locator("#play").dispatchEvent("click");
    if (bodies.some(({ velocity, spin }) => velocity[0] || velocity[1] || spin)) await awaitSolves(page, STEPS);
    else await page.waitForTimeout(5000);
    await page.locator("#play").dispatchEvent("click");
    await settle(page);
}

async function main(wanted: string[]): Promise<void> {
    const browser = await launch();
    for (const [width, options] of Object.entries({ desk: DESK, phone: PHONE })) {
        const page = await visit(browser, { ...options, reducedMotion: "reduce" });
        for (const title of wanted.length > 0 ? wanted : await page.locator("#presets optgroup option").allTextContents()) {
            await choose(page, title);
            await settle(page);
            if (await page.isChecked("#dye")) await stir(page);
            await page.screenshot({ path: `build/web-screenshots/${width}-${title.toLowerCase().replaceAll(" ", "-")}.png` });
        }
        await page.close();
    }
    await browser.close();
}

void main(process.argv.slice(2));
