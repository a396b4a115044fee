// The elements of index.html. Text from scenes only ever goes in through textContent, so it stays text.

export function element<T extends HTMLElement>(id: string, type: new () => T): T {
    const found = document.getElementById(id);
    if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
    return found;
}

export function input(id: string): HTMLInputElement {
    return element(id, HTMLInputElement);
}

export function onClick(id: string, action: () => void): void {
    element(id, HTMLButtonElement).addEventListener("click", action);
}

export function setText(id: string, text: string): void {
    const target = element(id, HTMLElement);
    if (target.textContent !== text) target.textContent = text;
}

export function setHidden(id: string, hidden: boolean): void {
    element(id, HTMLElement).hidden = hidden;
}

/** Null takes the message away. */
export function say(message: string | null, tone: "refusal" | "news" = "refusal"): void {
    setText("message-text", message ?? "");
    setHidden("message", message === null);
    element("message", HTMLElement).className = tone;
}
