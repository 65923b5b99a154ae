import type { Point } from '../../src/geometry/types.ts';
import { distance } from '../../src/geometry/vectors.ts';
import type { Scene, Shape } from '../../src/index.ts';
import type { Viewport } from '../../src/view/viewport.ts';
import { moveView, turnView } from '../commands/camera.ts';
import { showError } from '../commands/dialogs.ts';
import { selectShape, stopLooping } from '../commands/ink.ts';
import { setProbe } from '../commands/view.ts';
import { cursorAt, resizingStroke } from '../drawing/grips.ts';
import { drawingStroke, type Keys, movingStroke, PICKING_REACH, pickShape, type Stroke } from '../drawing/strokes.ts';
import { TOOLS } from '../drawing/tools.ts';
import type { Session } from '../session/session.ts';
import { sliceOf } from '../state/selectors.ts';
import { getState, subscribe } from '../state/store.ts';
import { currentViewport } from '../state/viewport.ts';

/** This is the bit of the middle button in an event's `buttons`. */
const MIDDLE_BUTTON = 4;

/** These are the pixels at which the first and the latest corner of a polygon were pressed. */
interface Corners {
  readonly first: Point;
  readonly last: Point;
}

/** A drag task makes a shape from the pointer's path, and says what becomes of it. */
interface DragTask {
  readonly stroke: Stroke;
  finish(shape: Shape): void;
  /** A model that is solved at once is given the shape during the drag too. */
  follow?(shape: Shape): void;
}

function isSliver(shape: Shape): boolean {
  const [part] = 'profile' in shape ? shape.profile : [shape];
  return 'points' in part && part.points.length < 3;
}

/** Turns pointers and the wheel into shapes and camera moves. One pointer uses the tool, and two pinch. */
export class Gestures {
  /** This is the shape being drawn or moved. */
  draft: Shape | undefined;
  /** This is where the pointer is on the stage. */
  cursor: Point | undefined;
  private keys: Keys = { shiftKey: false, altKey: false };
  private readonly pointers = new Map<number, Point>();
  /** This is set while a polygon waits for its next corner. */
  private polygon: Corners | undefined;
  /** A drag has a task unless it moves the view. */
  private task: DragTask | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly session: Session,
    private readonly pane: number,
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
    window.addEventListener('keydown', (event) => this.pressKey(event), { signal });
    const unsubscribe = subscribe(({ tool }, before) => {
      if (tool !== before.tool) this.cancel();
    });
    signal.addEventListener('abort', unsubscribe);
  }

  private pressKey({ key }: KeyboardEvent): void {
    if (key === 'Escape') this.cancel();
    if (key === 'Enter') this.close();
  }

  private press(event: PointerEvent): void {
    if (event.isTrusted) this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.placeOf(event));
    const isTool = this.pointers.size === 1 && event.button === 0;
    if (isTool && this.polygon) this.addCorner(this.polygon, event);
    else {
      this.cancel();
      if (isTool) this.begin(event);
    }
  }

  private begin(event: PointerEvent): void {
    this.task = this.taskAt(this.placeOf(event));
    if (this.task) stopLooping();
    if (this.task && getState().tool === 'polygon')
      this.polygon = { first: this.placeOf(event), last: this.placeOf(event) };
    this.move(event);
  }

  /** A press on the first corner, or on the last again, closes the polygon. */
  private addCorner({ first, last }: Corners, event: PointerEvent): void {
    const at = this.placeOf(event);
    this.polygon = { first, last: at };
    if (Math.min(distance(at, first), distance(at, last)) < PICKING_REACH) this.close();
    else this.draft = this.task?.stroke([at], event);
    this.onChange();
  }

  private close(): void {
    if (!this.polygon) return;
    const shape = this.task?.stroke([], this.keys);
    if (shape && !isSliver(shape)) this.task?.finish(shape);
    this.cancel();
  }

  private taskAt(at: Point): DragTask | undefined {
    const viewport = currentViewport();
    const { start, tool } = getState();
    if (!viewport || !start) return undefined;
    if (TOOLS[tool].shapeOf) return this.drawingTask(viewport, start);
    return tool === 'select' ? this.selectingTask(viewport, start, at) : undefined;
  }

  private drawingTask(viewport: Viewport, { domain }: Scene): DragTask | undefined {
    if (viewport.dimensions === 3 && viewport.isEdgeOn(getState().slice.axis)) {
      showError('The slice is seen edge on, so it cannot be drawn on. Turn the view, or press 1 to face it.');
      return undefined;
    }
    return { stroke: drawingStroke(viewport, domain), finish: (shape) => this.session.paint(shape) };
  }

  /** A press on a grip of the selected shape resizes it. Any other press selects and moves the shape under it. */
  private selectingTask(viewport: Viewport, { domain, shapes = [] }: Scene, at: Point): DragTask | undefined {
    const { selected = -1, model } = getState();
    const resizing = shapes[selected] && resizingStroke(viewport, domain, shapes[selected], at);
    const index = resizing ? selected : pickShape(viewport, domain, shapes, at);
    selectShape(index);
    if (index === undefined) return undefined;
    return {
      stroke: resizing ?? movingStroke(viewport, domain, shapes[index], at),
      finish: (shape) => this.session.replaceShape(index, shape),
      follow: model?.instant ? (shape) => this.session.replaceShape(index, shape, { isDragging: true }) : undefined,
    };
  }

  private move(event: PointerEvent): void {
    const at = this.placeOf(event);
    const before = this.pointers.get(event.pointerId);
    const places = [...(event.getCoalescedEvents?.() ?? []), event].map((each) => this.placeOf(each));
    this.keys = event;
    if (this.polygon) this.draft = this.task?.stroke(event.type === 'pointerdown' ? [at] : [], event, at);
    else if (before && this.task) this.draft = this.task.stroke(places, event);
    else if (before) this.drag(event, before, at);
    if (before && this.draft) this.task?.follow?.(this.draft);
    this.show(at, before || event.pointerType === 'touch' ? undefined : event);
  }

  private release(event: PointerEvent): void {
    this.pointers.delete(event.pointerId);
    if (this.polygon) return;
    if (this.draft && event.type === 'pointerup') this.task?.finish(this.draft);
    this.cancel();
  }

  private cancel(): void {
    this.task = undefined;
    this.polygon = undefined;
    this.draft = undefined;
    this.onChange();
  }

  private drag({ pointerId: pointer, shiftKey, buttons }: PointerEvent, from: Point, to: Point): void {
    this.pointers.set(pointer, to);
    const [, other] = [...this.pointers].find(([id]) => id !== pointer) ?? [];
    if (!other) {
      if (shiftKey || buttons & MIDDLE_BUTTON) moveView(from, to);
      else turnView(to[0] - from[0], to[1] - from[1]);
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

  /** A pointer that only hovers probes what is under it, and shows when it is on a grip. */
  private show(cursor: Point | undefined, hover?: PointerEvent): void {
    this.cursor = cursor;
    const state = getState();
    const viewport = currentViewport();
    const isHovering = hover && cursor && viewport && !this.polygon;
    const point = isHovering ? viewport.pointAt(cursor, sliceOf(state)) : undefined;
    setProbe(hover && point && { at: [hover.clientX, hover.clientY], point, pane: this.pane });
    const held = state.tool === 'select' ? state.start?.shapes?.[state.selected ?? -1] : undefined;
    this.element.style.cursor =
      (isHovering && held && state.start && cursorAt(viewport, state.start.domain, held, cursor)) || '';
    this.onChange();
  }

  private placeOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
}
