// What tools/build-web gives the bundler.
declare module "built-engine" {
    const base64: string;
    export default base64;
}
declare module "built-worker" {
    const source: string;
    export default source;
}
declare module "*.json" {
    const text: string;
    export default text;
}
