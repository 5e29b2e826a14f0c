// vtk.js ships no types for this filter.
declare module '@kitware/vtk.js/Filters/General/ImageMarchingCubes' {
  import type vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
  import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';

  interface MarchingCubes {
    setInputData(image: vtkImageData): void;
    getOutputData(): vtkPolyData;
    delete(): void;
  }
  const filter: {
    newInstance(settings: { contourValue: number; computeNormals: boolean; mergePoints: boolean }): MarchingCubes;
  };
  export default filter;
}
