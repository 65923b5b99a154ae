/**
 * Snippets and passes are made here, and checked against the types that are generated from the WGSL.
 * "Writing a kernel" in docs/architecture.md is the guide.
 */
import { combine, type List, type Pass, type Snippet, type SuppliedBy } from './pass.ts';
import { type Constant, type Shader, substituted, type TypesOf, withIncludes } from './shader.ts';

type BindingsOf<File extends Shader> = TypesOf<File>['bindings'];
type FunctionOf<File extends Shader> = keyof TypesOf<File>['reaches'];
type ReachedBy<File extends Shader, Name> = TypesOf<File>['reaches'][Name & FunctionOf<File>];

/** These are all the bindings and constants of a file and its includes. */
type NamesIn<File extends Shader> =
  (keyof BindingsOf<File> & string) | TypesOf<File>['requiredConstants'] | TypesOf<File>['definedConstants'];

/** The type of a snippet that supplies every binding and constant of a file and its includes, other than `Except`. */
export type SnippetOf<File extends Shader, Except extends NamesIn<File> = never> = Snippet<
  Exclude<NamesIn<File>, Except>
>;

/** This is `Type` if no name is missing. Otherwise it is a sentence, which the type checker quotes in its error. */
type IfComplete<Missing, Type> = [Missing] extends [never] ? Type : `Nothing supplies ${Missing & string}`;

/** The bindings and constants that are given in one place. Their names are inferred. */
interface Supply<File extends Shader, Bound extends string, Defined extends string> {
  /** Each binding takes a buffer. A uniform struct may take its members instead. */
  readonly bind?: {
    readonly [Name in Bound]: Name extends keyof BindingsOf<File>
      ? BindingsOf<File>[Name]
      : `The shader has no binding ${Name}`;
  };
  readonly constants?: { readonly [Name in Defined]: Constant };
}

/** What a file is given. Its own bindings and constants take the place of any of the same name in `uses`. */
interface Inputs<File extends Shader, Uses, Deferred, Bound extends string, Defined extends string>
  extends Supply<File, Bound, Defined> {
  /** These snippets supply the functions that the file calls, and the bindings and constants of its includes. */
  readonly uses?: Uses;
  /** The operator that takes the result supplies these bindings and constants. A shader stands for all of its own. */
  readonly deferred?: Deferred;
}

type PassSettings = Partial<Pick<Pass, 'label' | 'heavy' | 'lanes' | 'gate' | 'isYardstick'>>;

/** Makes a pass over so many items. `Missing` are the bindings and constants that it still has to be given. */
export type Kernel<File extends Shader, Missing = never> = <
  Bound extends string = never,
  Defined extends string = never,
>(
  over: IfComplete<Exclude<Missing, Bound | Defined>, number | List>,
  options?: Supply<File, Bound, Defined> & PassSettings,
) => Pass;

/** The kernels of a file, by name, once the names in `Supplied` have been given. */
export type Kernels<File extends Shader, Supplied> = {
  readonly [Name in TypesOf<File>['kernels']]: Kernel<
    File,
    Exclude<ReachedBy<File, Name> | TypesOf<File>['requiredConstants'], Supplied>
  >;
};

/** The type of a file's kernels once they have been given every binding and constant, other than `Except`. */
export type KernelsOf<File extends Shader, Except extends NamesIn<File> = never> = Kernels<
  File,
  Exclude<NamesIn<File>, Except>
>;

type DeferredNames<Deferred> = Deferred extends Shader ? NamesIn<Deferred> : Deferred;

type RequiredBy<File extends Shader, Functions> =
  | ([Functions] extends [never] ? TypesOf<File>['requiredBindings'] : ReachedBy<File, Functions>)
  | TypesOf<File>['requiredConstants'];

interface UncheckedInputs {
  readonly uses?: readonly Snippet[];
  readonly bind?: Snippet['bind'];
  readonly constants?: Snippet['constants'];
  readonly deferred?: unknown;
}

/**
 * Binds a file for its kernels. `kernelsOf(shader, { label, bind }).fillCell(count)` is a pass, which binds only what
 * `fillCell` reaches. A pass over one item is heavy unless it is told otherwise.
 */
export function kernelsOf<
  File extends Shader,
  const Uses extends readonly Snippet[] = [],
  Bound extends string = never,
  Defined extends string = never,
  const Deferred extends readonly (NamesIn<File> | Shader)[] = [],
>(
  shader: File,
  options: Inputs<File, Uses, Deferred, Bound, Defined> & PassSettings & { readonly label: string },
): NoInfer<Kernels<File, SuppliedBy<Uses> | Bound | Defined | DeferredNames<Deferred[number]>>>;
export function kernelsOf(shader: Shader, options: UncheckedInputs & PassSettings & { label: string }): unknown {
  const { uses, bind, constants, deferred: _onlyForTypes, ...sharedSettings } = options;
  const shared = join([shader], { uses, bind, constants });
  const passOf = (kernel: string, over: number | List, own: UncheckedInputs & PassSettings = {}): Pass => {
    const snippet = join([], { uses: [shared], bind: own.bind, constants: own.constants });
    return { heavy: over === 1, ...sharedSettings, ...own, ...snippet, kernel, over } as Pass;
  };
  const names = withIncludes([shader]).flatMap(({ functions }) => Object.keys(functions));
  return Object.fromEntries(names.map((name) => [name, passOf.bind(undefined, name)]));
}

/** Binds a file for an operator or another file to call. It must be given all that its functions reach. */
export function snippetOf<
  File extends Shader,
  const Uses extends readonly Snippet[] = [],
  Bound extends string = never,
  Defined extends string = never,
  Functions extends FunctionOf<File> = never,
  const Deferred extends readonly (NamesIn<File> | Shader)[] = [],
>(
  shader: File &
    NoInfer<
      IfComplete<
        Exclude<RequiredBy<File, Functions>, SuppliedBy<Uses> | Bound | Defined | DeferredNames<Deferred[number]>>,
        unknown
      >
    >,
  options?: Inputs<File, Uses, Deferred, Bound, Defined> & {
    /** If only these functions will be called, only what they reach has to be bound. */
    readonly functions?: readonly Functions[];
  },
): NoInfer<Snippet<SuppliedBy<Uses> | Bound | Defined | TypesOf<File>['definedConstants']>>;
export function snippetOf(shader: Shader, options: UncheckedInputs = {}): unknown {
  return join([shader], options);
}

/** Fills in the snippet of a template, whose identifiers begin with NAME, so that one module can hold several of it. */
export function named(name: string, template: Snippet): Snippet {
  const bindings = Object.entries(template.bind).map(([key, bound]) => [key.replace('NAME', name), bound]);
  return {
    ...template,
    shaders: template.shaders.map((shader) => substituted(shader, 'NAME', name)),
    bind: Object.fromEntries(bindings),
  };
}

function join(shaders: readonly Shader[], { uses = [], bind = {}, constants }: UncheckedInputs): Snippet {
  return combine(...uses, { shaders, bind, constants } as Snippet);
}
