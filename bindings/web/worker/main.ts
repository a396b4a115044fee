// The worker: one reply to each request.
import type { Body, Command, Frame, Reply, Request } from "../protocol";
import { Engine, Refusal } from "./engine";
import { readBodies, readDye, readFrame, readLoads, readPolylines, readProbe, readSpeed } from "./frames";
import { newBody, writeScene, type WrittenScene } from "./scene_file";

let engine: Engine;
const loading = Engine.load().then((loaded) => (engine = loaded));
let scene: WrittenScene | null = null;

function nameOf(id: number): string {
    const written = scene?.bodies?.[id];
    return written?.name ?? `${written?.shape === "slit" ? "paddle" : (written?.shape ?? "body")} ${id}`;
}

function bodies(): Body[] {
    return readBodies(engine, nameOf);
}

function numberOf(id: number): number {
    return bodies().findIndex((body) => body.id === id);
}

function open({ bytes, label, aspect }: Command & { kind: "open" }): void {
    try {
        engine.actOnBytes("open", bytes, aspect);
    } catch (error) {
        throw error instanceof Refusal ? new Refusal(`${label}: ${error.message}`) : error;
    }
    scene = JSON.parse(engine.string("web_text")) as WrittenScene;
}

function save(written: WrittenScene, purpose: "file" | "link", reply: Reply): void {
    const frame = readFrame(engine, bodies());
    const { text, lostPaths } = writeScene(engine, written, frame.bodies, frame.stream);
    reply.saved = { purpose, text };
    if (lostPaths.length > 0)
        reply.message = `Saved with the present motion in place of the path, since an eased or curved leg cannot be ` +
            `cut in two: ${lostPaths.join(", ")}`;
}

function obey(command: Exclude<Command, { kind: "open" }>, written: WrittenScene, reply: Reply): void {
    switch (command.kind) {
        case "save": return save(written, command.purpose, reply);
        case "play": return engine.act("play", Number(command.playing));
        case "dye": return engine.act("fresh_dye");
        case "hold": return engine.act("hold", numberOf(command.id), ...command.at);
        case "release": return engine.act("release");
        case "remove": return engine.act("remove", numberOf(command.id));
        case "reshape": return engine.act("reshape", numberOf(command.id), command.size, command.degrees);
        case "motion": return engine.act("set_motion", numberOf(command.id), ...command.velocity, command.spin);
        case "stream": return engine.act("set_stream", ...command.velocity);
        case "circulation":
            return engine.act("set_circulation", numberOf(command.id), Number(command.circulation));
        case "add": {
            const body = newBody(command.shape, command.sides);
            (written.bodies ??= []).push(body);
            return engine.actOnBytes("add", new TextEncoder().encode(JSON.stringify({ bodies: [body] })));
        }
    }
}

/** Returns whether the library did it. */
function attempt(reply: Reply, work: () => void): boolean {
    try {
        work();
        return true;
    } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        reply.message ??= error.message;
        return false;
    }
}

function addLayers(frame: Frame, { layers, probe }: Request): void {
    if (probe) frame.probe = readProbe(engine, probe);
    if (layers.includes("dye")) frame.dye = readDye(engine);
    if (layers.includes("particles")) frame.particles = new Float32Array(engine.report("particles"));
    if (layers.includes("streamlines")) frame.streamlines = readPolylines(engine, "streamlines");
    if (layers.includes("speed")) frame.speed = readSpeed(engine);
    if (layers.includes("forces")) frame.loads = readLoads(engine);
}

function answer(request: Request): Reply {
    const reply: Reply = { frame: null, done: [], message: null, saved: null };
    engine.warning = null;
    for (const command of request.commands) {
        const done = attempt(reply, () => {
            if (command.kind === "open") open(command);
            else if (scene) obey(command, scene, reply);
        });
        if (done) reply.done.push(command.kind);
    }
    if (!scene) return reply;
    attempt(reply, () => engine.act("step", request.seconds));
    const frame = (reply.frame = readFrame(engine, bodies()));
    attempt(reply, () => addLayers(frame, request));
    reply.message ??= engine.warning;
    return reply;
}

function send(reply: Reply): void {
    const images = [reply.frame?.dye?.image.data, reply.frame?.speed?.shares];
    self.postMessage(reply, { transfer: images.flatMap((image) => (image ? [image.buffer] : [])) });
}

self.onmessage = (event: MessageEvent<Request>): void => {
    loading.then(() => send(answer(event.data))).catch(reportError);
};
