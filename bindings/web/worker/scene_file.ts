// Writes the scene as it stands. Each body keeps the keys that it was written with, at their present values.
import type { Body, NewShape, Pair } from "../protocol";
import type { Engine } from "./engine";
import { readPair } from "./frames";

interface Shape {
    shape: string;
    center?: Pair;
    from?: Pair;
    to?: Pair;
    offset?: Pair;
    vertices?: Pair[];
    points?: Pair[];
    radius?: number;
    scale?: number;
    angle_deg?: number;
    semi_axes?: number[];
    fillet?: number | number[];
    parts?: Shape[];
}

interface Leg {
    duration: number;
    shift?: number[];
    orbit?: { center: Pair; angle_deg: number };
    turn_deg?: number;
    through?: Pair[];
    ease?: boolean;
}

export interface WrittenBody extends Shape {
    name?: string;
    pivot?: Pair;
    trailing_edge?: Pair;
    velocity?: Pair;
    angular_velocity?: number;
    circulation?: number | "kutta";
    path?: Leg[];
}

/** The library has read it, so its keys are sound. */
export interface WrittenScene {
    bodies?: WrittenBody[];
    stream?: Pair;
}

export function newBody(shape: NewShape, sides: number): WrittenBody {
    const corner = (k: number): Pair => [Math.sin((2 * Math.PI * k) / sides), Math.cos((2 * Math.PI * k) / sides)];
    const shapes: Record<NewShape, WrittenBody> = {
        circle: { shape: "circle", center: [0, 0], radius: 1 },
        ellipse: { shape: "ellipse", center: [0, 0], semi_axes: [1.2, 0.55] },
        paddle: { shape: "slit", from: [-1.2, 0], to: [1.2, 0] },
        polygon: { shape: "polygon", vertices: Array.from({ length: sides }, (_, k) => corner(k)) },
    };
    return shapes[shape];
}

type Place = (point: Pair) => Pair;

function placeShape(shape: Shape, body: Body, place: Place): void {
    const scaled = (length: number): number => length * body.unit * body.size;
    if (shape.shape === "ellipse" || shape.shape === "outline") shape.angle_deg = (shape.angle_deg ?? 0) + body.degrees;
    if (shape.shape === "outline") {
        shape.scale = scaled(shape.scale ?? 1);
        shape.offset = place(shape.offset ?? [0, 0]);
        return;
    }
    for (const key of ["center", "from", "to"] as const) if (shape[key]) shape[key] = place(shape[key]);
    for (const key of ["vertices", "points"] as const) if (shape[key]) shape[key] = shape[key].map(place);
    if (shape.radius) shape.radius = scaled(shape.radius);
    if (shape.semi_axes) shape.semi_axes = shape.semi_axes.map(scaled);
    if (shape.fillet) shape.fillet = Array.isArray(shape.fillet) ? shape.fillet.map(scaled) : scaled(shape.fillet);
    for (const part of shape.parts ?? []) placeShape(part, body, place);
}

function partOf(leg: Leg, share: number): Leg {
    const part = { ...leg, duration: leg.duration * share };
    if (leg.shift) part.shift = leg.shift.map((distance) => distance * share);
    if (leg.orbit) part.orbit = { ...leg.orbit, angle_deg: leg.orbit.angle_deg * share };
    if (leg.turn_deg) part.turn_deg = leg.turn_deg * share;
    return part;
}

/** The same path, begun where the body is now; null if that is within a leg that cannot be cut in two. */
function pathFromNow(path: Leg[], [index, share]: Pair): Leg[] | null {
    const leg = path[index];
    const others = [...path.slice(index + 1), ...path.slice(0, index)];
    if (!leg || (share > 0 && (leg.ease || leg.through))) return null;
    return share > 0 ? [partOf(leg, 1 - share), ...others, partOf(leg, share)] : [leg, ...others];
}

function isZero(value: number | string | Pair): boolean {
    return Array.isArray(value) ? value.every(isZero) : value === 0;
}

/** JSON leaves out what is undefined. */
function unlessZero<T extends number | string | Pair>(value: T): T | undefined {
    return isZero(value) ? undefined : value;
}

function writeBody(written: WrittenBody, body: Body, place: Place, path: Leg[] | undefined): WrittenBody {
    const copy = structuredClone(written);
    placeShape(copy, body, place);
    copy.pivot &&= place(copy.pivot);
    copy.trailing_edge = body.kutta && body.hasTrailingEdge && copy.trailing_edge ? place(copy.trailing_edge) : undefined;
    copy.circulation = body.kutta ? "kutta" : unlessZero(body.circulation);
    copy.path = path;
    copy.velocity = path ? undefined : unlessZero(body.velocity);
    copy.angular_velocity = path ? undefined : unlessZero(body.spin);
    return copy;
}

/** A line to each key, and to each body. */
function layOut(scene: WrittenScene): string {
    const entry = (key: string, value: unknown): string =>
        key === "bodies" && Array.isArray(value) && value.length > 0
            ? `[\n${value.map((body) => `    ${JSON.stringify(body)}`).join(",\n")}\n  ]`
            : JSON.stringify(value);
    const given = Object.entries(scene).filter(([, value]) => value !== undefined);
    return `{\n${given.map(([key, value]) => `  ${JSON.stringify(key)}: ${entry(key, value)}`).join(",\n")}\n}\n`;
}

/** `scene.bodies` has every body that there has been, by id. `lostPaths` names those saved with their motion alone. */
export function writeScene(engine: Engine, scene: WrittenScene, bodies: Body[], stream: Pair):
    { text: string; lostPaths: string[] } {
    const lostPaths: string[] = [];
    const now = bodies.flatMap((body, index) => {
        const written = scene.bodies?.[body.id];
        if (!written) return [];
        const path = body.onPath ? pathFromNow(written.path ?? [], readPair(engine, "leg", index)) : undefined;
        if (path === null) lostPaths.push(body.name);
        return [writeBody(written, body, (point) => readPair(engine, "place", index, ...point), path ?? undefined)];
    });
    return { text: layOut({ ...scene, stream: unlessZero(stream), bodies: now }), lostPaths };
}
