// What the page and its worker say to each other. Points are in the view: about 1000 units across, with y upward.

export type Pair = [number, number];
export type Layer = "dye" | "streamlines" | "speed" | "forces" | "particles";
export type NewShape = "circle" | "ellipse" | "paddle" | "polygon";

/** A body's `id` stays the same while others come and go. */
export type Command =
    | { kind: "open"; bytes: Uint8Array; label: string; aspect: number }
    | { kind: "save"; purpose: "file" | "link" }
    | { kind: "play"; playing: boolean }
    | { kind: "dye" }
    | { kind: "hold"; id: number; at: Pair }
    | { kind: "release" }
    | { kind: "add"; shape: NewShape; sides: number }
    | { kind: "remove"; id: number }
    | { kind: "reshape"; id: number; size: number; degrees: number }
    | { kind: "motion"; id: number; velocity: Pair; spin: number }
    | { kind: "circulation"; id: number; circulation: number | "kutta" }
    | { kind: "stream"; velocity: Pair };

/** The worker obeys the commands, lets the seconds pass, and replies. */
export interface Request {
    commands: Command[];
    seconds: number;
    layers: Layer[];
    probe: Pair | null;
}

export interface Body {
    id: number;
    name: string;
    pivot: Pair;
    /** Its written lengths are scaled by both of these; the user sets the second. */
    unit: number;
    size: number;
    degrees: number;
    velocity: Pair;
    spin: number;
    circulation: number;
    kutta: boolean;
    hasTrailingEdge: boolean;
    onPath: boolean;
    attached: boolean;
    isSlit: boolean;
}

export interface Polyline {
    tag: number;
    /** x and y in turn. */
    points: Float32Array;
}

export interface SpeedImage {
    columns: number;
    rows: number;
    corner: Pair;
    step: number;
    top: number;
    /** From 0 to 1, which stands for `top`; by rows from the bottom. */
    shares: Float32Array;
}

export interface Load {
    force: Pair;
    torque: number;
    /** The coefficient; NaN without the Kutta condition and a stream. */
    lift: number;
    /** The arrowhead's outline, from its tip. */
    head: [Pair, Pair, Pair, Pair];
}

export interface Frame {
    width: number;
    height: number;
    playing: boolean;
    held: boolean;
    solves: number;
    milliseconds: number;
    error: number;
    nodes: number;
    stream: Pair;
    hasVessel: boolean;
    bodies: Body[];
    /** Tagged with the body's place in `bodies`, or -1 for the path around the fluid. */
    outlines: Polyline[];
    /** Tagged 0 for a line and 1 for an arrowhead. */
    streamlines: Polyline[];
    /** A square from the origin, by rows from the bottom; `step` is a pixel's side. */
    dye: { image: ImageData; step: number } | null;
    /** The dye's own x and y in turn, which the page does not draw. */
    particles: Float32Array | null;
    speed: SpeedImage | null;
    loads: Load[];
    /** In the scene's own units. */
    probe: { at: Pair; velocity: Pair } | null;
}

export interface Reply {
    /** Null until a scene has opened. */
    frame: Frame | null;
    /** The commands that took effect. */
    done: Command["kind"][];
    message: string | null;
    saved: { purpose: "file" | "link"; text: string } | null;
}
