// Draws a frame, and finds what lies under the pointer.
import type { Body, Frame, Load, Pair, Polyline, SpeedImage } from "../protocol";

const FLUID = "#0b1730", GROUND = "#070b16", RIM = "#51648f", BODY = "#e9eef9", FIXED = "#8fa2cf";
const ACCENT = "#5eead4", FORCE = "#ff5c8a";
/** style.css has the same colours in the legend. */
const SPEEDS = [FLUID, "#28246b", "#7b2d8e", "#d3456f", "#fb8c4a", "#ffe9a8"];
/** In pixels of the page: a finger needs some slack, and a paddle has no width. */
const REACH = 16;

function contextOf(canvas: HTMLCanvasElement, alpha = true): CanvasRenderingContext2D {
    const context = canvas.getContext("2d", { alpha });
    if (!context) throw new Error("this browser cannot draw on a canvas");
    return context;
}

/** 256 pixels along the scale of speed. */
function speedPalette(): Uint32Array {
    const context = contextOf(Object.assign(document.createElement("canvas"), { width: 256, height: 1 }));
    const gradient = context.createLinearGradient(0, 0, 256, 0);
    SPEEDS.forEach((colour, k) => gradient.addColorStop(k / (SPEEDS.length - 1), colour));
    context.fillStyle = gradient;
    context.fillRect(0, 0, 256, 1);
    return new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer);
}

function pathOf(lines: Polyline[]): Path2D {
    const path = new Path2D();
    for (const { points } of lines) {
        path.moveTo(points[0] ?? 0, points[1] ?? 0);
        for (let k = 2; k < points.length; k += 2) path.lineTo(points[k] ?? 0, points[k + 1] ?? 0);
    }
    return path;
}

function tagged(lines: Polyline[], tag: number): Polyline[] {
    return lines.filter((line) => line.tag === tag);
}

export class Stage {
    private readonly context: CanvasRenderingContext2D;
    private readonly scratch = contextOf(document.createElement("canvas"));
    private readonly palette = speedPalette();
    /** From the view to the page's pixels within the canvas. */
    private placement = new DOMMatrix();
    private shapes: { body: Body; path: Path2D }[] = [];

    constructor(readonly canvas: HTMLCanvasElement) {
        this.context = contextOf(canvas, false);
    }

    get aspect(): number {
        return this.canvas.clientWidth / this.canvas.clientHeight || 1;
    }

    pointOf(event: MouseEvent): Pair {
        const box = this.canvas.getBoundingClientRect();
        const { x, y } = this.placement.inverse().transformPoint({ x: event.clientX - box.x, y: event.clientY - box.y });
        return [x, y];
    }

    bodyAt(point: Pair): Body | undefined {
        const { context } = this;
        context.resetTransform();
        context.lineWidth = 2 * REACH * this.pixel;
        const inside = this.shapes.find(({ body, path }) => !body.isSlit && context.isPointInPath(path, ...point));
        return (inside ?? this.shapes.find(({ path }) => context.isPointInStroke(path, ...point)))?.body;
    }

    draw(frame: Frame, selected: number | null): void {
        const { context } = this;
        this.fit(frame);
        const container = tagged(frame.outlines, -1);
        const fluid = pathOf(container);
        context.lineJoin = context.lineCap = "round";
        context.fillStyle = FLUID;
        context.fillRect(-frame.width, -frame.height, 3 * frame.width, 3 * frame.height);
        if (frame.speed) this.drawSpeed(frame.speed);
        if (frame.dye) this.drawImage(frame.dye.image, [0, 0], frame.dye.step);
        this.drawStreamlines(frame);
        if (container.length > 0) this.drawContainer(frame, fluid);
        this.drawBodies(frame, selected);
        frame.loads.forEach((load, k) => this.drawLoad(load, frame.bodies[k]?.pivot ?? [0, 0]));
        context.restore();
    }

    /** A pixel of the page, in the view. */
    private get pixel(): number {
        return 1 / this.placement.a;
    }

    private fit({ width, height }: Frame): void {
        const { canvas, context } = this, { clientWidth, clientHeight } = canvas;
        const density = Math.min(devicePixelRatio, 2), scale = Math.min(clientWidth / width, clientHeight / height);
        const [across, down] = [Math.round(clientWidth * density), Math.round(clientHeight * density)];
        if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
        this.placement =
            new DOMMatrix([scale, 0, 0, -scale, (clientWidth - scale * width) / 2, (clientHeight + scale * height) / 2]);
        context.resetTransform();
        context.fillStyle = GROUND;
        context.fillRect(0, 0, across, down);
        context.save();
        // A clip along whole pixels costs nothing to draw through.
        const [left, top] = [Math.ceil(density * this.placement.e), Math.ceil((down - density * scale * height) / 2)];
        context.beginPath();
        context.rect(left, top, across - 2 * left, down - 2 * top);
        context.clip();
        context.setTransform(new DOMMatrix().scale(density).multiply(this.placement));
    }

    private stroke(path: Path2D, colour: string, pixels: number): void {
        this.context.strokeStyle = colour;
        this.context.lineWidth = pixels * this.pixel;
        this.context.stroke(path);
    }

    private fill(path: Path2D, colour: string): void {
        this.context.fillStyle = colour;
        this.context.fill(path, "evenodd");
    }

    private drawSpeed({ columns, rows, corner, step, shares }: SpeedImage): void {
        const image = new ImageData(columns, rows), pixels = new Uint32Array(image.data.buffer);
        shares.forEach((share, k) => (pixels[k] = this.palette[Math.round(255 * share)] ?? 0));
        this.drawImage(image, corner, step);
    }

    private drawImage(image: ImageData, corner: Pair, step: number): void {
        const { canvas } = this.scratch, { width, height } = image;
        if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
        this.scratch.putImageData(image, 0, 0);
        this.context.drawImage(canvas, ...corner, width * step, height * step);
    }

    private drawStreamlines({ streamlines, dye }: Frame): void {
        const colour = dye ? "#e6eeff66" : "#e6eeffa6";
        this.stroke(pathOf(tagged(streamlines, 0)), colour, Math.min(1, 1.9 / this.pixel));
        this.fill(pathOf(tagged(streamlines, 1)), "#e6eeffd9");
    }

    private drawContainer({ width, height }: Frame, fluid: Path2D): void {
        const ground = new Path2D(fluid);
        ground.rect(-width, -height, 3 * width, 3 * height);
        this.fill(ground, GROUND);
        this.stroke(fluid, RIM, 2.5);
    }

    private drawBodies({ outlines, bodies }: Frame, selected: number | null): void {
        this.shapes = outlines.flatMap((outline) => {
            const body = bodies[outline.tag];
            return body ? [{ body, path: pathOf([outline]) }] : [];
        });
        const thickness = Math.max(2, Math.min(5, 7 / this.pixel) - bodies.length / 12);
        for (const { body, path } of this.shapes) {
            const colour = body.attached ? FIXED : BODY, width = body.isSlit ? thickness : 0;
            if (body.id === selected) this.stroke(path, ACCENT, width + 9);
            if (body.id === selected || (!body.attached && bodies.length < 100)) this.stroke(path, GROUND, width + 3.5);
            if (body.isSlit) this.stroke(path, colour, width);
            else this.fill(path, colour);
        }
    }

    private drawLoad({ head, lift }: Load, pivot: Pair): void {
        const { context } = this, arrow = new Path2D(), [tip, , neck] = head;
        if (tip[0] === pivot[0] && tip[1] === pivot[1]) return;
        arrow.moveTo(...pivot);
        for (const point of [neck, head[3], tip, head[1], neck]) arrow.lineTo(...point);
        this.stroke(arrow, GROUND, 6);
        this.stroke(arrow, FORCE, 3);
        this.fill(arrow, FORCE);
        if (Number.isNaN(lift)) return;
        const label = `lift coefficient ${lift.toFixed(3)}`;
        context.save();
        context.transform(this.pixel, 0, 0, -this.pixel, ...tip);
        context.font = "600 14px system-ui, sans-serif";
        context.textAlign = "center";
        const width = context.measureText(label).width + 20, top = lift < 0 ? 8 : -34;
        context.fillStyle = GROUND;
        context.beginPath();
        context.roundRect(-width / 2, top, width, 26, 13);
        context.fill();
        context.fillStyle = BODY;
        context.fillText(label, 0, top + 18);
        context.restore();
    }
}
