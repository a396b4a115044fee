// The WebAssembly module. engine/tank.h documents its calls.
import base64 from "built-engine";

type Action =
    | "open" | "add" | "remove" | "reshape" | "set_motion" | "set_circulation" | "set_stream"
    | "play" | "hold" | "release" | "step" | "fresh_dye";
type Report =
    | "summary" | "bodies" | "outlines" | "streamlines" | "particles" | "dye"
    | "speed" | "forces" | "probe" | "place" | "leg";

const INACCURATE = 1;
const NOT_SUPPORTED = 52; // WASI's ENOSYS

/** The library's own words on why it did not do something. */
export class Refusal extends Error {}

export class Engine {
    /** Why the last result misses its tolerance, if it does. */
    warning: string | null = null;
    private readonly exports: WebAssembly.Exports;
    private readonly tank: number;

    /** The page holds the module gzipped. */
    static async load(): Promise<Engine> {
        const packed = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
        const bytes = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
        return new Engine(await WebAssembly.compile(bytes));
    }

    private constructor(module: WebAssembly.Module) {
        this.exports = new WebAssembly.Instance(module, this.imports(module)).exports;
        this.call("_initialize");
        this.tank = this.call("web_create");
    }

    act(action: Action, ...values: number[]): void {
        const status = this.call(`web_${action}`, this.tank, ...values);
        if (status > INACCURATE) throw new Refusal(this.string("web_message"));
        if (status === INACCURATE) this.warning = this.string("web_message");
    }

    actOnBytes(action: "open" | "add", bytes: Uint8Array, ...values: number[]): void {
        const address = this.call("web_allocate", bytes.length);
        if (address === 0) throw new Refusal("out of memory");
        new Uint8Array(this.memory, address).set(bytes);
        this.act(action, address, bytes.length, ...values);
    }

    /** The numbers last until the next call. */
    report(report: Report, ...values: number[]): Float64Array {
        const count = this.call(`web_report_${report}`, this.tank, ...values);
        if (count < 0) throw new Refusal(this.string("web_message"));
        const address = this.call("web_report", this.tank);
        return new Float64Array(this.memory, address, count);
    }

    copyOfBytes(address: number, count: number): Uint8ClampedArray<ArrayBuffer> {
        return new Uint8ClampedArray(this.memory.slice(address, address + count));
    }

    string(source: "web_message" | "web_text"): string {
        const bytes = new Uint8Array(this.memory, this.call(source, this.tank));
        return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
    }

    private get memory(): ArrayBuffer {
        return (this.exports.memory as WebAssembly.Memory).buffer;
    }

    private call(name: string, ...values: number[]): number {
        return (this.exports[name] as (...values: number[]) => number)(...values);
    }

    /** Of the system, the module gets a clock and nothing else. */
    private imports(module: WebAssembly.Module): WebAssembly.Imports {
        const given: Record<string, unknown> = {
            clock_time_get: (_clock: number, _precision: bigint, address: number): number => {
                new DataView(this.memory).setBigUint64(address, BigInt(Math.round(performance.now() * 1e6)), true);
                return 0;
            },
        };
        const imports: WebAssembly.Imports = {};
        for (const { module: group, name } of WebAssembly.Module.imports(module))
            (imports[group] ??= {})[name] = (given[name] ?? (() => NOT_SUPPORTED)) as () => number;
        return imports;
    }
}
