// The pointer and the keyboard on the stage.
import type { Body, Pair } from "../protocol";
import type { Session } from "./session";
import type { Stage } from "./stage";

/** For one press of a key: units of the view, degrees, and a factor. */
const NUDGE = 30, TURN = 5, GROWTH = 1.1;
/** Pixels that a press must travel to be a drag, so that a click only selects. */
const SLOP = 3;

export function selectedBody(session: Session): Body | undefined {
    return session.frame?.bodies.find((body) => body.id === session.selected);
}

export function watchPointer(stage: Stage, session: Session): void {
    const { canvas } = stage;
    let grip: { id: number; pointer: number; offset: Pair; start: Pair; dragging: boolean } | null = null;

    canvas.addEventListener("pointerdown", (event) => {
        if (grip || event.button !== 0) return;
        const [x, y] = (session.probe = stage.pointOf(event)), body = stage.bodyAt([x, y]);
        session.selected = body?.id ?? null;
        session.refresh();
        if (!body || body.attached) return;
        const offset: Pair = [body.pivot[0] - x, body.pivot[1] - y];
        grip = { id: body.id, pointer: event.pointerId, offset, start: [event.x, event.y], dragging: false };
        canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
        const [x, y] = stage.pointOf(event);
        session.probe = grip ? null : [x, y];
        session.refresh();
        canvas.style.cursor = grip ? "grabbing" : stage.bodyAt([x, y])?.attached === false ? "grab" : "";
        if (grip?.pointer !== event.pointerId) return;
        grip.dragging ||= Math.hypot(event.x - grip.start[0], event.y - grip.start[1]) > SLOP;
        if (grip.dragging) session.send({ kind: "hold", id: grip.id, at: [x + grip.offset[0], y + grip.offset[1]] });
    });
    canvas.addEventListener("lostpointercapture", (event) => {
        if (grip?.pointer !== event.pointerId) return;
        if (grip.dragging) session.send({ kind: "release" });
        grip = null;
    });
    // A finger on a body drags it; anywhere else it scrolls the page.
    canvas.addEventListener("touchstart", (event) => grip && event.preventDefault(), { passive: false });
}

function bodyKeys(session: Session, { id, pivot: [x, y], size, degrees }: Body): Record<string, () => void> {
    const nudge = (right: number, up: number) => (): void => {
        session.send({ kind: "hold", id, at: [x + NUDGE * right, y + NUDGE * up] });
        session.send({ kind: "release" });
    };
    const reshape = (factor: number, turn: number) => (): void =>
        session.send({ kind: "reshape", id, size: size * factor, degrees: degrees + turn });
    const remove = (): void => session.send({ kind: "remove", id });
    return {
        ArrowLeft: nudge(-1, 0), ArrowRight: nudge(1, 0), ArrowUp: nudge(0, 1), ArrowDown: nudge(0, -1),
        "+": reshape(GROWTH, 0), "=": reshape(GROWTH, 0), "-": reshape(1 / GROWTH, 0),
        "[": reshape(1, TURN), "]": reshape(1, -TURN), Delete: remove, Backspace: remove,
    };
}

export function watchKeys(stage: Stage, session: Session): void {
    const selectNext = (): void => {
        const bodies = session.frame?.bodies ?? [];
        session.selected = bodies[(bodies.findIndex(({ id }) => id === session.selected) + 1) % bodies.length]?.id ?? null;
        session.redraw();
    };
    stage.canvas.addEventListener("keydown", (event) => {
        const body = selectedBody(session);
        const actions: Record<string, (() => void) | undefined> = {
            Enter: selectNext,
            " ": () => session.send({ kind: "play", playing: !session.frame?.playing }),
            ...(body && bodyKeys(session, body)),
        };
        // Some keyboards need AltGr, which is Ctrl and Alt, for the brackets.
        const action = event.metaKey || event.ctrlKey !== event.altKey ? undefined : actions[event.key];
        if (!action) return;
        event.preventDefault();
        action();
    });
}
