// Drives the real page. The command, named by $STIRFLOW, is the judge of its numbers and its files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import type { Browser, Page } from "playwright-core";
import type { Pair } from "../protocol";
import { awaitSolves, choose, DESK, frameOf, launch, locator, PAGE, particlesOf, PHONE, settle, visit } from "./browser";

const TANK = { shape: "circle", center: [0, 0], radius: 1 };
const ROD = { shape: "circle", center: [-0.5, 0], radius: 0.15 };
/** Units of the view to one of TANK, which has a rim of 3% of its width. */
const SCALE = 1000 / 2.12;
const PAUSED = { reducedMotion: "reduce" } as const;
const folder = mkdtempSync(join(tmpdir(), "stirflow-web-"));
const faults: string[] = [];
let browser: Browser, page: Page;

before(async () => {
    browser = await launch();
    page = await visit(browser, { ...DESK, ...PAUSED });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
});

after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
});

function inTank(x: number, y: number): Pair {
    return [500 + SCALE * x, 500 + SCALE * y];
}

function near(got: number | undefined, wanted: number, tolerance: number): void {
    assert.ok(Math.abs((got ?? NaN) - wanted) <= tolerance, `${got} is not within ${tolerance} of ${wanted}`);
}

async function open(scene: object, name = "scene.json", into = page): Promise<void> {
    const buffer = Buffer.isBuffer(scene) ? scene : Buffer.from(JSON.stringify(scene));
    await into.setInputFiles("#file", { name, mimeType: "application/json", buffer });
    await into.waitForFunction(() => (document.getElementById("file") as HTMLInputElement).value === "");
    await settle(into);
}

async function save(from = page): Promise<string> {
    const [download] = await Promise.all([from.waitForEvent("download"), from.click("#save")]);
    return readFileSync(await download.path(), "utf8");
}

async function enter(id: string, value: string): Promise<void> {
    await page.fill(id, value);
    await page.press(id, "Tab");
    await settle(page);
}

async function press(...keys: string[]): Promise<void> {
    for (const key of keys) {
        await page.press("#stage", key);
        await settle(page);
    }
}

async function drag(from: Pair, to: Pair): Promise<void> {
    const place = await locator(page);
    await page.mouse.move(...place(from));
    await page.mouse.down();
    await page.mouse.move(...place(to));
    await page.mouse.up();
    await settle(page);
}

async function playFor(solves: number): Promise<void> {
    await page.click("#play");
    await awaitSolves(page, solves);
    await page.press("#stage", "Space");
    await settle(page);
}

function message(): Promise<string | null> {
    return page.textContent("#message-text");
}

function command(scene: string, name: string, ...options: string[]): string {
    const path = join(folder, "scene.json");
    writeFileSync(path, scene);
    return execFileSync(process.env.STIRFLOW ?? "build/stirflow", [name, path, ...options]).toString();
}

/** The velocity under the pointer must be the command's for the saved scene. */
async function checkVelocity(point: Pair): Promise<void> {
    await page.mouse.move(...(await locator(page))(point));
    await settle(page);
    const { probe } = await frameOf(page), points = join(folder, "points.csv");
    assert.ok(probe && Math.hypot(...probe.velocity) > 1e-3);
    writeFileSync(points, `x,y\n${probe.at.join()}\n`);
    const row = command(await save(), "eval", points).trim().split("\n").at(-1)?.split(",").map(Number);
    near(row?.[2], probe.velocity[0], 1e-6);
    near(row?.[3], probe.velocity[1], 1e-6);
}

test("it opens in motion, and a finger drags a stirrer at a phone's width", async () => {
    const phone = await visit(browser, PHONE);
    await awaitSolves(phone, 3);
    await open({ vessel: TANK, bodies: [ROD] }, "rod.json", phone);
    assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 390);
    const place = await locator(phone), [x, y] = inTank(-0.5, 0);
    const touch = await phone.context().newCDPSession(phone);
    for (const [type, [left, top]] of [["touchStart", place([x, y])], ["touchMove", place([x, y - 60])]] as const)
        await touch.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: left, y: top }] });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await phone.waitForFunction((below) => (window.stirflow.frame?.bodies[0]?.pivot[1] ?? NaN) < below, y - 55);
    await phone.close();
});

test("a dragged rod carries the dye as stirflow mix does", async () => {
    await open({ vessel: TANK, bodies: [ROD] });
    const start = await particlesOf(page);
    await drag(inTank(-0.5, 0), inTank(0.3, 0));
    const end = await particlesOf(page), [x, y] = JSON.parse(await save()).bodies[0].center as Pair;
    assert.equal(end.length, 2 * 20_000);
    near(x, 0.3, 0.005);
    const sample = (all: number[]): number[][] =>
        Array.from({ length: 200 }, (_, k) => all.slice(200 * k, 200 * k + 2).map((value) => (value - 500) / SCALE));
    const points = join(folder, "points.csv");
    writeFileSync(points, `x,y\n${sample(start).join("\n")}\n`);
    const moved = JSON.stringify({ vessel: TANK, bodies: [{ ...ROD, path: [{ duration: 1, shift: [x + 0.5, y] }] }] });
    const tracks = join(folder, "tracks.csv");
    command(moved, "mix", "--time", "1", "--tol", "1e-4", "--tracers", points, "-o", tracks);
    const exact = readFileSync(tracks, "utf8").trim().split("\n").slice(-200).map((row) => row.split(",").slice(-2).map(Number));
    const distances = (from: number[][]): number[] => from
        .map(([a = NaN, b = NaN], k) => Math.hypot(a - (exact[k]?.[0] ?? NaN), b - (exact[k]?.[1] ?? NaN))).sort((a, b) => a - b);
    assert.ok((distances(sample(start))[100] ?? NaN) > 0.02);
    near(distances(sample(end))[180], 0, 0.005);
});

test("bodies stop short of one another and of the tank", async () => {
    await open({ vessel: TANK, bodies: [ROD, { shape: "slit", from: [0, -0.8], to: [0, 0.8] }] });
    await drag(inTank(-0.5, 0), inTank(0.5, 0));
    near(JSON.parse(await save()).bodies[0].center[0], -0.18, 0.02);
    await drag(inTank(-0.18, 0), inTank(-1.05, 0));
    near(Math.hypot(...(JSON.parse(await save()).bodies[0].center as Pair)), 0.82, 0.02);
});

test("edits by keyboard are saved as the flow that is shown", async () => {
    await open({ bodies: [ROD, { shape: "outline", points: [[1, 0], [0, 1], [-1, 0], [0, -2]], scale: 0.1, angle_deg: 9 }] });
    await press("Enter", "Delete", "Enter", "[", "+", "ArrowUp");
    for (const shape of ["circle", "ellipse", "paddle", "polygon"]) {
        await page.press(`#add-${shape}`, "Enter");
        await settle(page);
        await press("]", "-");
    }
    await enter("#spin", "2");
    await enter("#circulation", "-0.5");
    await enter("#stream-u", "0.25");
    const { bodies, stream } = JSON.parse(await save());
    assert.deepEqual(bodies.map((body: { shape: string }) => body.shape), ["outline", "circle", "ellipse", "slit", "polygon"]);
    near(bodies[0].angle_deg, 14, 1e-12);
    assert.deepEqual([bodies[4].angular_velocity, bodies[4].circulation, stream], [2, -0.5, [0.25, 0]]);
    await checkVelocity([30, 400]);
});

test("scenes saved in mid motion hold the flow that is shown, in a file and in a link", async () => {
    for (const title of ["Baffled impeller", "Pigtail braid"]) {
        await choose(page, title);
        await settle(page);
        await playFor(4);
        await checkVelocity(inTank(0.5, 0.6));
    }
    const text = await save();
    assert.equal(JSON.parse(text).bodies[0].path.length, 7);
    await page.click("#share");
    await page.waitForFunction(() => location.hash !== "");
    const other = await visit(browser, DESK, new URL(page.url()).hash);
    assert.equal(await save(other), text);
    await other.close();
    await open(Buffer.from(`\ufeff${text}`, "utf16le"));
    assert.equal(await save(), text);
});

test("a body within an eased leg is saved with its motion, and the page says so", async () => {
    await open({ vessel: TANK, bodies: [{ ...ROD, path: [{ duration: 100, shift: [1, 0], turn_deg: 90, ease: true }] }] });
    await playFor(4);
    const [saved] = JSON.parse(await save()).bodies;
    assert.ok(saved.velocity[0] > 0 && saved.path === undefined);
    assert.match((await message()) ?? "", /in place of the path/);
});

test("the aerofoil's lift is Kutta and Joukowski's", async () => {
    await choose(page, "Aerofoil");
    await settle(page);
    const { loads, bodies } = await frameOf(page), circulation = bodies[0]?.circulation ?? NaN;
    assert.ok(circulation < -0.5);
    near(loads[0]?.force[1], -circulation, 1e-5);
    await checkVelocity([500, 600]);
});

test("what is refused gets a message, and leaves the last good state", async () => {
    const name = "<img src=x onerror=alert(1)>";
    await open({ vessel: TANK, bodies: [{ ...ROD, name }] }, `${name}.json`);
    const good = await save();
    await press("Enter");
    await enter("#size", "2");
    assert.ok((await message())?.includes(name));
    for (const [scene, cause] of [
        [{ bodies: [ROD, ROD] }, /body 0 and body 1|bodies 0 and 1/],
        [{ periods: [[2, 0]] }, /lacks "periods"/],
        [{ bodies: [{ shape: "outline", file: "wing.dat" }] }, /lacks outline files/],
        [Buffer.from("{"), /line 1/],
    ] as const) {
        await open(scene);
        assert.match((await message()) ?? "", cause);
    }
    await page.evaluate(() => (location.hash = "#scene=eJyr"));
    await page.getByText("This link is damaged").waitFor();
    assert.equal(await save(), good);
    assert.equal(await page.textContent("#title"), `${name}.json`);
    assert.equal(await page.locator("img").count(), 0);
});

test("every preset solves, with every layer", async () => {
    for (const title of await page.locator("#presets optgroup option").allTextContents()) {
        await choose(page, title);
        await page.evaluate(() => {
            window.stirflow.layers = ["dye", "streamlines", "speed", "forces"];
            window.stirflow.refresh();
        });
        await settle(page);
        const { error, loads, bodies } = await frameOf(page);
        assert.equal(await message(), "", title);
        assert.ok(error <= 1e-7 && loads.length === bodies.length, title);
    }
});

test("the page is small, asks nothing of the network, and has thrown nothing", () => {
    assert.ok(statSync(PAGE).size < 1.5e6);
    assert.deepEqual(faults, []);
});
