// The one WebGL context of the page, and the vtk.js objects that draw on it.
import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import '@kitware/vtk.js/Rendering/Profiles/Volume';
import vtkLight from '@kitware/vtk.js/Rendering/Core/Light';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import { perAxis } from '../../../app/common/geometry';
import type { Projection } from './camera';
import { crackProp, type CrackScene } from './crack-prop';
import { capacityOf } from './capacity';
import { propsOf, type Shown } from './props';
import type { Capacity, Scene } from './scene-request';

/** A scene and the crack in it. The kept one stands beside the live one for comparison. */
export type Pane = 'live' | 'kept';

export class Stage {
  readonly capacity: Capacity;
  /** Of a picture, in pixels. */
  readonly widest: number;
  private readonly renderer = vtkRenderer.newInstance();
  private readonly window = vtkRenderWindow.newInstance();
  /** Bound to no events. The volume mapper asks it whether the camera is moving. */
  private readonly interactor = vtkRenderWindowInteractor.newInstance();
  private readonly view = vtkOpenGLRenderWindow.newInstance();
  private readonly light = vtkLight.newInstance();
  private readonly shown = new Map<`${Pane} ${'specimen' | 'crack'}`, Shown[]>();

  private constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly context: WebGL2RenderingContext,
  ) {
    this.capacity = capacityOf(context);
    this.widest = Math.min(8192, Number(context.getParameter(context.MAX_RENDERBUFFER_SIZE)));
    this.renderer.addLight(this.light);
    this.renderer.setBackground(0, 0, 0, 0);
    this.view.setCanvas(canvas);
    this.window.addView(this.view);
    this.window.addRenderer(this.renderer);
    this.interactor.setView(this.view);
  }

  /** Nothing, where there is no WebGL 2. */
  static on(canvas: HTMLCanvasElement): Stage | undefined {
    // The picture is kept between frames, so that it can be saved.
    const context = canvas.getContext('webgl2', {
      preserveDrawingBuffer: true,
      antialias: false,
      powerPreference: 'high-performance',
    });
    return context ? new Stage(canvas, context) : undefined;
  }

  show(pane: Pane, scene: Scene | undefined): void {
    this.replace(`${pane} specimen`, scene ? propsOf(scene) : []);
  }

  showCrack(pane: Pane, crack: CrackScene | undefined): void {
    const next = crack && crackProp(crack);
    this.replace(`${pane} crack`, next ? [next] : []);
  }

  private replace(part: Parameters<Stage['shown']['get']>[0], next: Shown[]): void {
    const before = this.shown.get(part) ?? [];
    for (const { prop } of before) this.renderer.removeViewProp(prop);
    this.shown.set(part, next);
    for (const { prop } of next) this.renderer.addViewProp(prop);
    for (const owned of before.flatMap((shown) => shown.owned)) owned.delete();
  }

  /** `density` is the pixels to draw for each CSS pixel. */
  draw(pane: Pane, { width, height, focus, right, up, forward, scale }: Projection, density: number): void {
    for (const [part, shown] of this.shown) for (const { prop } of shown) prop.setVisibility(part.startsWith(pane));
    // From above the left shoulder, since a light at the eye makes every shape flat.
    this.light.setPosition(...perAxis((axis) => 0.55 * up[axis] - 0.4 * right[axis] - forward[axis]));
    const camera = this.renderer.getActiveCamera();
    camera.setParallelProjection(true);
    camera.setParallelScale(height / 2 / scale);
    camera.setFocalPoint(...focus);
    camera.setPosition(...perAxis((axis) => focus[axis] - 3 * forward[axis]));
    camera.setViewUp(...up);
    camera.setClippingRange(1, 5);
    this.view.setSize(Math.ceil(width * density), Math.ceil(height * density));
    this.view.traverseAllPasses();
  }

  /** Resolves when the last picture is finished, without blocking until then. */
  async drawn(): Promise<void> {
    const { context } = this;
    const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    context.flush();
    while (fence && context.getSyncParameter(fence, context.SYNC_STATUS) === context.UNSIGNALED) {
      await new Promise((resolve) => setTimeout(resolve, 4));
    }
    if (!context.isContextLost()) context.deleteSync(fence);
  }

  delete(): void {
    for (const part of this.shown.keys()) this.replace(part, []);
    this.window.removeView(this.view);
    for (const owned of [this.view, this.interactor, this.light, this.renderer, this.window]) owned.delete();
    // Browsers allow only a few contexts, and free a forgotten one late.
    this.context.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
