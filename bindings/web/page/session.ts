// The page's side of the worker. One request is out at a time, and at most about sixty go in a second.
import source from "built-worker";
import type { Command, Frame, Layer, Pair, Reply, Request } from "../protocol";

/** Of a run of these only the last matters. */
const SETTINGS = new Set<Command["kind"]>(["hold", "reshape", "motion", "circulation", "stream"]);

const FRAME_MILLISECONDS = 16;

export class Session {
    frame: Frame | null = null;
    layers: Layer[] = [];
    probe: Pair | null = null;
    /** The id of a body. */
    selected: number | null = null;

    private readonly worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    private commands: Command[] = [];
    private stale = false;
    private busy = false;
    private undrawn = false;
    private scheduled = false;
    private lastSent = 0;

    constructor(onReply: (reply: Reply) => void, private readonly draw: () => void, onFailure: (cause: string) => void) {
        this.worker.onerror = (event): void => onFailure(event.message);
        this.worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
            this.busy = false;
            this.frame = data.frame;
            onReply(data);
            // A reply that has already missed a frame does not wait for the next. A slow screen shows only the latest.
            if (performance.now() - this.lastSent > FRAME_MILLISECONDS) this.request();
            this.redraw();
        };
    }

    /** Whether all that was asked for has been done. */
    get settled(): boolean {
        return !this.busy && !this.wantsRequest;
    }

    send(command: Command): void {
        const last = this.commands.at(-1);
        const sameBody = last && "id" in last && "id" in command ? last.id === command.id : true;
        if (last?.kind === command.kind && SETTINGS.has(command.kind) && sameBody) this.commands.pop();
        this.commands.push(command);
        this.refresh();
    }

    /** Asks for a new frame. */
    refresh(): void {
        this.stale = true;
        this.schedule();
    }

    redraw(): void {
        this.undrawn = true;
        this.schedule();
    }

    private get wantsRequest(): boolean {
        return this.stale || this.frame?.playing === true || this.frame?.held === true;
    }

    private schedule(): void {
        if (this.scheduled) return;
        this.scheduled = true;
        requestAnimationFrame(() => {
            this.scheduled = false;
            this.request();
            if (this.undrawn) this.draw();
            this.undrawn = false;
        });
    }

    private request(): void {
        const now = performance.now();
        if (this.busy || !this.wantsRequest) return;
        const { commands, layers, probe } = this;
        this.worker.postMessage({ commands, layers, probe, seconds: (now - this.lastSent) / 1000 } satisfies Request);
        this.commands = [];
        this.stale = false;
        this.busy = true;
        this.lastSent = now;
    }
}
