// A scene in the fragment of a link, which no server sees: its file, deflated, in URL-safe base64.

const PREFIX = "#scene=";
/** Of a scene's text, from a link or a file. */
export const MOST_BYTES = 16_000_000;

async function through(bytes: BlobPart, transform: CompressionStream | DecompressionStream): Promise<Uint8Array> {
    const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(transform).getReader();
    const chunks: BlobPart[] = [];
    let size = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        if ((size += chunk.value.length) > MOST_BYTES) throw new Error("the scene is too long for a link");
        chunks.push(chunk.value);
    }
    return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function fragmentOf(text: string): Promise<string> {
    const letters = Array.from(await through(text, new CompressionStream("deflate")), (byte) => String.fromCharCode(byte));
    return PREFIX + btoa(letters.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function holdsScene(fragment: string): boolean {
    return fragment.startsWith(PREFIX);
}

export async function sceneIn(fragment: string): Promise<Uint8Array> {
    const letters = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    return through(Uint8Array.from(letters, (letter) => letter.charCodeAt(0)), new DecompressionStream("deflate"));
}
