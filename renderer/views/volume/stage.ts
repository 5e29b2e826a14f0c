// The one WebGL context of the page, and the vtk.js objects that draw on it.
import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import '@kitware/vtk.js/Rendering/Profiles/Volume';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import { perAxis } from '../../../app/common/geometry';
import type { Projection } from './camera';
import { crackProp, type CrackScene } from './crack-prop';
import { propOf, type Shown } from './props';
import type { Scene } from './scene-request';

/** The largest copy of a volume to draw. */
export interface Capacity {
  voxels: number;
  side: number;
  /** Whether the processor draws, for want of a graphics card. */
  software: boolean;
}

function capacityOf(context: WebGL2RenderingContext): Capacity {
  const names = context.getExtension('WEBGL_debug_renderer_info');
  const software = /swiftshader|llvmpipe|software|basic render/i.test(
    String(context.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER)),
  );
  return {
    voxels: (software ? 130 : 260) ** 3,
    side: Math.min(1024, Number(context.getParameter(context.MAX_3D_TEXTURE_SIZE)) - 2),
    software,
  };
}

export class Stage {
  readonly capacity: Capacity;
  private readonly renderer = vtkRenderer.newInstance();
  private readonly window = vtkRenderWindow.newInstance();
  /** Bound to no events. The volume mapper asks it whether the camera is moving. */
  private readonly interactor = vtkRenderWindowInteractor.newInstance();
  private readonly view = vtkOpenGLRenderWindow.newInstance();
  private readonly shown: Partial<Record<'specimen' | 'crack', Shown>> = {};

  private constructor(
    canvas: HTMLCanvasElement,
    private readonly context: WebGL2RenderingContext,
  ) {
    this.capacity = capacityOf(context);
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

  show(scene: Scene | undefined): void {
    this.replace('specimen', scene && propOf(scene));
  }

  showCrack(crack: CrackScene | undefined): void {
    this.replace('crack', crack && crackProp(crack));
  }

  private replace(part: keyof Stage['shown'], next: Shown | undefined): void {
    const before = this.shown[part];
    if (before) this.renderer.removeViewProp(before.prop);
    this.shown[part] = next;
    if (next) this.renderer.addViewProp(next.prop);
    for (const owned of before?.owned ?? []) owned.delete();
  }

  /** `density` is the pixels to draw for each CSS pixel. */
  draw({ width, height, focus, up, forward, scale }: Projection, density: number): void {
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
    this.show(undefined);
    this.showCrack(undefined);
    this.window.removeView(this.view);
    for (const owned of [this.view, this.interactor, this.renderer, this.window]) owned.delete();
    // Browsers allow only a few contexts, and free a forgotten one late.
    this.context.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
