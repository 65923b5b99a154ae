/** What scripts/wgsl-plugin.ts makes of a `.wgsl` file. */
declare module '*.wgsl' {
  interface Shader {
    readonly name: string;
    readonly code: string;
    readonly includes: readonly Shader[];
  }
  const shader: Shader;
  export default shader;
}
