// The controls beside the stage, and the figures below it.
import type { Body, Frame, Layer, Pair } from "../protocol";
import { element, input, onClick, setHidden, setText } from "./elements";
import { selectedBody } from "./hands";
import type { Session } from "./session";

const LAYERS: Layer[] = ["dye", "streamlines", "speed", "forces"];

function short(value: number): string {
    return String(Number(value.toPrecision(3))).replace("-", "−");
}

function shortPair([x, y]: Pair): string {
    return `(${short(x)}, ${short(y)})`;
}

export class Panel {
    /** Fields with text that the user has yet to enter. */
    private readonly unfinished = new Set<string>();
    private listed = "";

    constructor(private readonly session: Session) {
        onClick("play", () => session.send({ kind: "play", playing: !session.frame?.playing }));
        onClick("fresh", () => session.send({ kind: "dye" }));
        for (const layer of LAYERS)
            input(layer).addEventListener("change", () => this.setLayers(LAYERS.filter((each) => input(each).checked)));
        for (const shape of ["circle", "ellipse", "paddle", "polygon"] as const)
            onClick(`add-${shape}`, () =>
                session.send({ kind: "add", shape, sides: Number(element("sides", HTMLSelectElement).value) }));
        const stream = (): Pair => session.frame?.stream ?? [0, 0];
        this.onNumber("stream-u", (u) => session.send({ kind: "stream", velocity: [u, stream()[1]] }));
        this.onNumber("stream-v", (v) => session.send({ kind: "stream", velocity: [stream()[0], v] }));
        this.watchBody();
    }

    setLayers(layers: Layer[]): void {
        for (const layer of LAYERS) input(layer).checked = layers.includes(layer);
        this.session.layers = layers;
        this.session.refresh();
    }

    show(frame: Frame): void {
        setText("play", frame.playing ? "Pause" : "Play");
        setText("error", frame.error.toExponential(0).replace("-", "−"));
        setText("time", `${frame.milliseconds.toFixed(1)} ms`);
        setText("nodes", frame.nodes.toLocaleString("en"));
        const probe = frame.probe && !Number.isNaN(frame.probe.velocity[0]) ? frame.probe : null;
        setText("probe", probe ? `velocity ${shortPair(probe.velocity)} at ${shortPair(probe.at)}` : "");
        setHidden("legend", !frame.speed);
        setText("top-speed", short(frame.speed?.top ?? 0));
        element("stream", HTMLFieldSetElement).disabled = frame.hasVessel;
        setHidden("no-stream", !frame.hasVessel);
        this.setNumber("stream-u", frame.stream[0]);
        this.setNumber("stream-v", frame.stream[1]);
        this.listBodies(frame.bodies);
        const body = selectedBody(this.session);
        setHidden("body", !body);
        setHidden("no-body", Boolean(body));
        if (body) this.showBody(frame, body);
    }

    private onNumber(id: string, action: (value: number) => void): void {
        const field = input(id), isSlider = field.type === "range";
        field.addEventListener("input", () => {
            this.unfinished.add(id);
            if (isSlider) action(field.valueAsNumber);
        });
        field.addEventListener("change", () => {
            this.unfinished.delete(id);
            if (!isSlider && Number.isFinite(field.valueAsNumber)) action(field.valueAsNumber);
            this.session.redraw();
        });
        field.addEventListener("blur", () => this.unfinished.delete(id));
    }

    private setNumber(id: string, value: number): void {
        const text = String(Number(value.toPrecision(4)));
        if (!this.unfinished.has(id) && input(id).value !== text) input(id).value = text;
    }

    private watchBody(): void {
        const { session } = this, list = element("bodies", HTMLSelectElement);
        const withBody = <T>(action: (body: Body, value: T) => void) => (value: T): void => {
            const body = selectedBody(session);
            if (body) action(body, value);
        };
        const on = (id: string, action: (body: Body, value: number) => void): void => this.onNumber(id, withBody(action));
        on("size", ({ id, degrees }, doublings) => session.send({ kind: "reshape", id, size: 2 ** doublings, degrees }));
        on("angle", ({ id, size }, degrees) => session.send({ kind: "reshape", id, size, degrees }));
        on("u", ({ id, velocity, spin }, u) => session.send({ kind: "motion", id, velocity: [u, velocity[1]], spin }));
        on("v", ({ id, velocity, spin }, v) => session.send({ kind: "motion", id, velocity: [velocity[0], v], spin }));
        on("spin", ({ id, velocity }, spin) => session.send({ kind: "motion", id, velocity, spin }));
        on("circulation", ({ id }, circulation) => session.send({ kind: "circulation", id, circulation }));
        input("kutta").addEventListener("change", withBody(({ id, kutta }) =>
            session.send({ kind: "circulation", id, circulation: kutta ? 0 : "kutta" })));
        element("delete", HTMLButtonElement).addEventListener("click", withBody(({ id }) => {
            session.send({ kind: "remove", id });
            list.focus();
        }));
        list.addEventListener("change", () => {
            session.selected = list.value === "" ? null : Number(list.value);
            session.redraw();
        });
    }

    private listBodies(bodies: Body[]): void {
        const list = element("bodies", HTMLSelectElement);
        const listed = JSON.stringify(bodies.map(({ id, name }) => [id, name]));
        if (listed !== this.listed)
            list.replaceChildren(new Option("None selected", ""), ...bodies.map(({ id, name }) => new Option(name, String(id))));
        this.listed = listed;
        const value = String(selectedBody(this.session)?.id ?? "");
        if (list.value !== value) list.value = value;
    }

    private showBody(frame: Frame, body: Body): void {
        this.setNumber("size", Math.log2(body.size));
        this.setNumber("angle", body.degrees);
        setText("size-value", `${Math.round(100 * body.size)}%`);
        setText("angle-value", `${short(Math.round(body.degrees))}°`);
        this.setNumber("u", body.velocity[0]);
        this.setNumber("v", body.velocity[1]);
        this.setNumber("spin", body.spin);
        this.setNumber("circulation", body.circulation);
        input("kutta").checked = body.kutta;
        const load = frame.loads[frame.bodies.indexOf(body)];
        setText("load", load ? `Force ${shortPair(load.force)}, torque ${short(load.torque)}` : "");
    }
}
