// Puts the page together, and opens and saves its scenes.
import type { Reply } from "../protocol";
import { element, input, onClick, say, setText } from "./elements";
import { watchKeys, watchPointer } from "./hands";
import { fragmentOf, holdsScene, MOST_BYTES, sceneIn } from "./links";
import { Panel } from "./panel";
import { PRESETS, type Preset } from "./presets";
import { Session } from "./session";
import { Stage } from "./stage";

declare global {
    interface Window {
        /** For the console and the tests. */
        stirflow: Session;
    }
}

const stage = new Stage(element("stage", HTMLCanvasElement));
const menu = element("presets", HTMLSelectElement);
const session = (window.stirflow = new Session(receive, draw, (cause) => say(`The solver has stopped: ${cause}`)));
const panel = new Panel(session);
/** The scene on the stage, and the one that is being opened. */
type Source = Pick<Preset, "title" | "caption" | "layers" | "playing">;
let shown: Source | null = null, opening: Source | null = null;

function draw(): void {
    if (!session.frame) return;
    stage.draw(session.frame, session.selected);
    panel.show(session.frame);
}

function open(bytes: Uint8Array, source: Source): void {
    opening = source;
    session.send({ kind: "open", bytes, label: source.title, aspect: stage.aspect });
}

function openPreset(index: number): void {
    const preset = PRESETS[index];
    if (preset) open(new TextEncoder().encode(preset.text), preset);
}

/** A scene of the user's opens paused, so that it shows the flow that the command would. */
function openOwn(bytes: Uint8Array, title: string): void {
    open(bytes, { title, caption: "Press Play, or drag a stirrer.", layers: ["dye", "streamlines"], playing: false });
}

async function openFile(file: File | undefined): Promise<void> {
    if (!file) return;
    if (file.size > MOST_BYTES) return say(`${file.name}: this page takes files of at most ${MOST_BYTES / 1e6} MB`);
    await file.arrayBuffer().then((buffer) => openOwn(new Uint8Array(buffer), file.name),
        () => say(`${file.name}: the file cannot be read`));
}

let linkFault: string | null = null;

async function openLink(): Promise<void> {
    try {
        if (holdsScene(location.hash)) return openOwn(await sceneIn(location.hash), "Shared scene");
    } catch {
        linkFault = "This link is damaged or cut short, so its scene cannot be opened.";
        say(linkFault);
    }
    if (!shown) openPreset(0);
}

function adopt(source: Source): void {
    shown = source;
    session.selected = null;
    setText("title", source.title);
    setText("caption", source.caption);
    panel.setLayers(source.layers);
    const playing = source.playing && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    session.send({ kind: "play", playing });
}

function download(text: string): void {
    const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download: "scene.json" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function share(text: string, quietly: boolean): Promise<void> {
    history.replaceState(null, "", await fragmentOf(text));
    let news = "The link is copied, and is in the address bar.";
    try {
        await navigator.clipboard.writeText(location.href);
    } catch {
        news = "The link is in the address bar.";
    }
    if (!quietly) say(news, "news");
}

function receive({ frame, done, message, saved }: Reply): void {
    if (done.includes("open") && opening) adopt(opening);
    if (done.includes("add")) session.selected = frame?.bodies.at(-1)?.id ?? null;
    if (message !== null || done.some((kind) => kind !== "play" && kind !== "release")) say(message ?? linkFault);
    if (saved?.purpose === "file") download(saved.text);
    if (saved?.purpose === "link") share(saved.text, message !== null).catch((error: unknown) => say(String(error)));
    if (message !== null || done.includes("open")) menu.value = String(PRESETS.findIndex((preset) => preset === shown));
    // A link that is refused leaves nothing to show, so the first preset stands in under its message.
    linkFault = frame ? null : message;
    if (!frame && opening !== PRESETS[0]) openPreset(0);
}

function fillMenu(): void {
    for (const label of new Set(PRESETS.map(({ group }) => group))) {
        const options = PRESETS.flatMap(({ group, title }, k) => (group === label ? [new Option(title, String(k))] : []));
        menu.appendChild(Object.assign(document.createElement("optgroup"), { label })).append(...options);
    }
}

fillMenu();
watchPointer(stage, session);
watchKeys(stage, session);
menu.addEventListener("change", () => openPreset(Number(menu.value)));
onClick("open", () => input("file").click());
onClick("save", () => session.send({ kind: "save", purpose: "file" }));
onClick("share", () => session.send({ kind: "save", purpose: "link" }));
onClick("dismiss", () => say(null));
input("file").addEventListener("change", () => void openFile(input("file").files?.[0]).then(() => (input("file").value = "")));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
    event.preventDefault();
    void openFile(event.dataTransfer?.files[0]);
});
addEventListener("hashchange", () => void openLink());
new ResizeObserver(() => session.redraw()).observe(stage.canvas);
void openLink();
