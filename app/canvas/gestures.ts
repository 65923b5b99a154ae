import type { Point } from '../../gpu/ops/panels.ts';
import type { Shape } from '../../src/index.ts';
import { rounded } from '../../src/models/special.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { useApp } from '../store.ts';
import { currentViewport, moveView, toWorld } from './camera.ts';
import { inked, TOOLS } from './tools.ts';

/** In pixels. A pointer that has moved less adds no point to a stroke. */
const LEAST_MOVE = 2;

/** Turns pointers and the wheel into shapes and camera moves. One pointer uses the tool, and two pinch. */
export class Gestures {
  /** The shape being drawn. */
  draft: Shape | undefined;
  /** Where the pointer is on the stage. */
  cursor: Point | undefined;
  private readonly pointers = new Map<number, Point>();
  /** The drag in the domain's units, unless the pointers are moving the view. */
  private path: Point[] | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly onShape: (shape: Shape) => void,
    private readonly onChange: () => void,
    signal: AbortSignal,
  ) {
    element.addEventListener('pointerdown', (event) => this.press(event), { signal });
    element.addEventListener('pointermove', (event) => this.move(event), { signal });
    element.addEventListener('pointerup', (event) => this.release(event), { signal });
    element.addEventListener('pointercancel', (event) => this.release(event), { signal });
    element.addEventListener('pointerleave', () => this.show(undefined), { signal });
    element.addEventListener('wheel', (event) => this.wheel(event), { signal, passive: false });
    element.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
    window.addEventListener('keydown', ({ key }) => key === 'Escape' && this.cancel(), { signal });
  }

  private press(event: PointerEvent): void {
    if (event.isTrusted) this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.placeOf(event));
    this.cancel();
    if (this.pointers.size > 1 || event.button !== 0 || !TOOLS[useApp.getState().tool].shapeOf) return;
    useApp.setState({ looping: false });
    this.path = [];
    this.move(event);
  }

  private move(event: PointerEvent): void {
    const at = this.placeOf(event);
    const before = this.pointers.get(event.pointerId);
    if (before && this.path) this.extend(this.path, event);
    else if (before) this.drag(event.pointerId, before, at);
    this.show(at);
  }

  private release(event: PointerEvent): void {
    this.pointers.delete(event.pointerId);
    if (this.draft && event.type === 'pointerup') this.onShape(this.draft);
    this.cancel();
  }

  private cancel(): void {
    this.path = undefined;
    this.draft = undefined;
    this.onChange();
  }

  private extend(path: Point[], event: PointerEvent): void {
    const [viewport, { scene, tool, cutting, brushWidth }] = [currentViewport(), useApp.getState()];
    if (!viewport || !scene) return;
    // Digits below a tenth of a pixel would only lengthen the scene's file.
    const decimals = Math.min(100, Math.max(0, Math.ceil(1 - Math.log10(viewport.pixelSize))));
    for (const each of [...(event.getCoalescedEvents?.() ?? []), event]) {
      const [x, y] = toWorld(viewport, this.placeOf(each)).map((coordinate) => Number(coordinate.toFixed(decimals)));
      const last = path.at(-1);
      if (!last || Math.hypot(x - last[0], y - last[1]) >= LEAST_MOVE * viewport.pixelSize) path.push([x, y]);
    }
    const { brush, shapeOf } = TOOLS[tool];
    const shape = shapeOf?.({ path, brushWidth: rounded(brushWidth * sizeOf(scene.domain)), even: event.shiftKey });
    const erases = brush ? brush === 'subtract' : cutting !== event.altKey;
    this.draft = shape && inked(shape, erases);
  }

  private drag(pointer: number, from: Point, to: Point): void {
    this.pointers.set(pointer, to);
    const [, other] = [...this.pointers].find(([id]) => id !== pointer) ?? [];
    if (!other) {
      moveView(from, to);
      return;
    }
    const spread = ([x, y]: Point): number => Math.max(1, Math.hypot(x - other[0], y - other[1]));
    const middle = ([x, y]: Point): Point => [(x + other[0]) / 2, (y + other[1]) / 2];
    moveView(middle(from), middle(to), spread(to) / spread(from));
  }

  /** A trackpad's pinch arrives as a wheel with Ctrl, in small steps. */
  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
    const at = this.placeOf(event);
    moveView(at, at, Math.exp(-Math.max(-150, Math.min(150, pixels * (event.ctrlKey ? 5 : 1))) / 500));
  }

  private show(cursor: Point | undefined): void {
    this.cursor = cursor;
    this.onChange();
  }

  private placeOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
}
