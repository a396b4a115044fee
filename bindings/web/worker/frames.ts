// Names the columns of engine/report.c.
import type { Body, Frame, Load, Pair, Polyline, SpeedImage } from "../protocol";
import type { Engine } from "./engine";

class Row {
    private place = 0;
    constructor(private readonly numbers: Float64Array) {}

    number(): number {
        return this.numbers[this.place++] ?? NaN;
    }
    flag(): boolean {
        return this.number() !== 0;
    }
    pair(): Pair {
        return [this.number(), this.number()];
    }
    many(count: number): Float32Array {
        return new Float32Array(this.numbers.subarray(this.place, (this.place += count)));
    }
    each<T>(read: (row: Row) => T): T[] {
        const items: T[] = [];
        while (this.place < this.numbers.length) items.push(read(this));
        return items;
    }
}

export function readBodies(engine: Engine, nameOf: (id: number) => string): Body[] {
    return new Row(engine.report("bodies")).each((row) => {
        const id = row.number();
        return {
            id, name: nameOf(id), pivot: row.pair(), unit: row.number(), size: row.number(), degrees: row.number(),
            velocity: row.pair(), spin: row.number(), circulation: row.number(), kutta: row.flag(),
            hasTrailingEdge: row.flag(), onPath: row.flag(), attached: row.flag(), isSlit: row.flag(),
        };
    });
}

export function readPolylines(engine: Engine, report: "outlines" | "streamlines"): Polyline[] {
    return new Row(engine.report(report)).each((row) => ({ tag: row.number(), points: row.many(2 * row.number()) }));
}

export function readDye(engine: Engine): Frame["dye"] {
    const row = new Row(engine.report("dye"));
    const [side, step] = row.pair();
    return { image: new ImageData(engine.copyOfBytes(row.number(), 4 * side * side), side), step };
}

export function readSpeed(engine: Engine): SpeedImage {
    const row = new Row(engine.report("speed"));
    const [columns, rows] = row.pair();
    return { columns, rows, corner: row.pair(), step: row.number(), top: row.number(), shares: row.many(columns * rows) };
}

export function readLoads(engine: Engine): Load[] {
    return new Row(engine.report("forces")).each((row) => ({
        force: row.pair(), torque: row.number(), lift: row.number(),
        head: [row.pair(), row.pair(), row.pair(), row.pair()],
    }));
}

export function readProbe(engine: Engine, at: Pair): Frame["probe"] {
    const row = new Row(engine.report("probe", ...at));
    return { at: row.pair(), velocity: row.pair() };
}

export function readPair(engine: Engine, report: "place" | "leg", ...values: number[]): Pair {
    return new Row(engine.report(report, ...values)).pair();
}

/** With no layers. */
export function readFrame(engine: Engine, bodies: Body[]): Frame {
    const outlines = readPolylines(engine, "outlines");
    const row = new Row(engine.report("summary"));
    return {
        width: row.number(), height: row.number(), playing: row.flag(), held: row.number() >= 0,
        solves: row.number(), milliseconds: row.number(), error: row.number(), nodes: row.number(),
        stream: row.pair(), hasVessel: row.flag(),
        bodies, outlines, streamlines: [], dye: null, particles: null, speed: null, loads: [], probe: null,
    };
}
