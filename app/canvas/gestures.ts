import type { Point } from '../../gpu/ops/panels.ts';
import type { Shape } from '../../src/index.ts';
import type { Session } from '../session/session.ts';
import { useApp } from '../store.ts';
import { currentViewport, moveView, turnView } from './camera.ts';
import { carrying, drawing, isEdgeOn, pick, type Stroke } from './strokes.ts';
import { TOOLS } from './tools.ts';

/** The bit of the middle button in an event's `buttons`. */
const MIDDLE_BUTTON = 4;

/** Turns pointers and the wheel into shapes and camera moves. One pointer uses the tool, and two pinch. */
export class Gestures {
  /** The shape being drawn or moved. */
  draft: Shape | undefined;
  /** Where the pointer is on the stage. */
  cursor: Point | undefined;
  private readonly pointers = new Map<number, Point>();
  /** What the drag makes, and what is done with that, unless the pointers are moving the view. */
  private task: { stroke: Stroke; finish(shape: Shape): void; follow?(shape: Shape): void } | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly session: Session,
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
    if (this.pointers.size > 1 || event.button !== 0) return;
    this.task = this.taskAt(this.placeOf(event));
    if (this.task) useApp.setState({ looping: false });
    this.move(event);
  }

  private taskAt(at: Point): Gestures['task'] {
    const [viewport, { start, tool, slice, model }] = [currentViewport(), useApp.getState()];
    if (!viewport || !start) return undefined;
    const { domain, shapes = [] } = start;
    if (TOOLS[tool].shapeOf && isEdgeOn(viewport, slice.axis)) {
      useApp.setState({
        error: 'The slice is seen edge on, so it cannot be drawn on. Turn the view, or press 1 to face it.',
      });
      return undefined;
    }
    if (TOOLS[tool].shapeOf) return { stroke: drawing(viewport, domain), finish: (shape) => this.session.paint(shape) };
    if (tool !== 'select') return undefined;
    const selected = pick(viewport, domain, shapes, at);
    useApp.setState({ selected });
    if (selected === undefined) return undefined;
    return {
      stroke: carrying(viewport, domain, shapes[selected], at),
      finish: (shape) => this.session.replaceShape(selected, shape),
      follow: model?.instant ? (shape) => this.session.replaceShape(selected, shape, true) : undefined,
    };
  }

  private move(event: PointerEvent): void {
    const at = this.placeOf(event);
    const before = this.pointers.get(event.pointerId);
    const places = [...(event.getCoalescedEvents?.() ?? []), event].map((each) => this.placeOf(each));
    if (before && this.task) this.draft = this.task.stroke(places, event);
    else if (before) this.drag(event, before, at);
    if (before && this.draft) this.task?.follow?.(this.draft);
    this.show(at);
  }

  private release(event: PointerEvent): void {
    this.pointers.delete(event.pointerId);
    if (this.draft && event.type === 'pointerup') this.task?.finish(this.draft);
    this.cancel();
  }

  private cancel(): void {
    this.task = undefined;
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

  private show(cursor: Point | undefined): void {
    this.cursor = cursor;
    this.onChange();
  }

  private placeOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
}
