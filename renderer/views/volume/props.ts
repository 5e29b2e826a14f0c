// The vtk.js objects that show a scene. Whoever asks for them deletes them.
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import type vtkProp from '@kitware/vtk.js/Rendering/Core/Prop';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper';
import type { Colours, Scene, Surface } from './scene-request';

export interface Shown {
  prop: vtkProp;
  owned: { delete(): void }[];
}

const lighting = { ambient: 0.38, diffuse: 0.72, specular: 0 };
const mostSamples = 2000;

/** For coloured voxels, vtk.js would light every sample of empty space, at six more texture reads each. */
const lightingStart = 'vec4 getColorForDependentComponents(vec4 tValue, vec3 posVC, vec3 posIS) {';
const skipEmptySpace = {
  shaderType: 'Fragment',
  originalValue: lightingStart,
  replacementValue: `${lightingStart} if (tValue.a <= 0.0) return vec4(0.0);`,
};

function volumeProp({ spacing, origin, extent }: Scene, { size, rgba }: Colours): Shown {
  const image = vtkImageData.newInstance({ spacing, origin });
  image.setDimensions(size);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: rgba, numberOfComponents: 4 }));
  const sampleDistance = Math.max(0.6 * Math.min(...spacing), (1.2 * Math.hypot(...extent)) / mostSamples);
  const mapper = vtkVolumeMapper.newInstance({
    sampleDistance,
    maximumSamplesPerRay: 2 * mostSamples,
    autoAdjustSampleDistances: false,
  });
  mapper.set({ viewSpecificProperties: { OpenGL: { ShaderReplacements: [skipEmptySpace] } } });
  mapper.setInputData(image);
  // A ray crosses hundreds of voxels, so only the top of the editor's range may be dense.
  const opacity = vtkPiecewiseFunction.newInstance();
  for (let alpha = 0; alpha <= 255; alpha += 15) opacity.addPoint(alpha, (alpha / 255) ** 3);
  // The voxels carry their own colours, which vtk.js still scales by the range of this function.
  const channels = vtkColorTransferFunction.newInstance();
  for (const end of [0, 1]) channels.addRGBPoint(255 * end, end, end, end);
  const volume = vtkVolume.newInstance();
  volume.setMapper(mapper);
  const property = volume.getProperty();
  property.set({ ...lighting, shade: true, independentComponents: false });
  property.setInterpolationTypeToLinear();
  property.setRGBTransferFunction(0, channels);
  property.setScalarOpacity(0, opacity);
  property.setScalarOpacityUnitDistance(0, sampleDistance / 2);
  return { prop: volume, owned: [volume, mapper, channels, opacity, image] };
}

/** It owns the mesh, which carries its own colours. */
export function actorOf(mesh: vtkPolyData, opacity: number): Shown {
  const mapper = vtkMapper.newInstance({ scalarVisibility: opacity === 1 });
  mapper.setColorModeToDirectScalars();
  mapper.setInputData(mesh);
  const actor = vtkActor.newInstance();
  actor.setMapper(mapper);
  actor.getProperty().set({ ...lighting, opacity });
  if (opacity < 1) actor.getProperty().set({ ambient: 0.3, diffuse: 0.7, color: [0.8, 0.84, 0.9] });
  return { prop: actor, owned: [actor, mapper, mesh] };
}

function surfaceProp({ points, normals, colours, quads, opacity }: Surface): Shown {
  const mesh = vtkPolyData.newInstance();
  mesh.getPoints().setData(points, 3);
  mesh.getPolys().setData(quads);
  mesh.getPointData().setNormals(vtkDataArray.newInstance({ name: 'normals', values: normals, numberOfComponents: 3 }));
  mesh.getPointData().setScalars(vtkDataArray.newInstance({ name: 'colours', values: colours, numberOfComponents: 3 }));
  return actorOf(mesh, opacity);
}

/** Nothing for an empty surface, which vtk.js cannot draw. */
export function propsOf(scene: Scene): Shown[] {
  return scene.content.flatMap((part) =>
    'rgba' in part ? volumeProp(scene, part) : part.quads.length > 0 ? surfaceProp(part) : [],
  );
}
