import tseslint from "typescript-eslint";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default tseslint.config(...tseslint.configs.strict, {
    rules: {
        "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
        "max-len": ["error", 130],
        "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Names stay text." }))],
    },
});
