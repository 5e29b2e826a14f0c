"""Prints as JSON what VTK, tifffile or openpyxl finds in a file. NaN becomes null."""
import json
import math
import os
import sys
from xml.etree import ElementTree


def plain(values):
    return [None if math.isnan(value) else value for value in values.ravel().tolist()]


def read_vti(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader

    reader = vtkXMLImageDataReader()
    reader.SetFileName(path)
    reader.Update()
    image = reader.GetOutput()
    cells = image.GetCellData()
    arrays = [cells.GetArray(position) for position in range(cells.GetNumberOfArrays())]
    return {
        "bounds": image.GetBounds(),
        "size": [points - 1 for points in image.GetDimensions()],
        "arrays": {array.GetName(): plain(vtk_to_numpy(array)) for array in arrays},
    }


def read_pvd(path):
    # The reader of this list is part of ParaView, and not of VTK.
    return [
        {"time": float(entry.get("timestep")), **read_vti(os.path.join(os.path.dirname(path), entry.get("file")))}
        for entry in ElementTree.parse(path).iter("DataSet")
    ]


def read_stl(path):
    import numpy
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersCore import vtkFeatureEdges
    from vtkmodules.vtkIOGeometry import vtkSTLReader

    reader = vtkSTLReader()
    reader.SetFileName(path)
    reader.Update()
    mesh = reader.GetOutput()
    edges = vtkFeatureEdges()
    edges.SetInputData(mesh)
    edges.FeatureEdgesOff()
    edges.Update()
    corners = vtk_to_numpy(mesh.GetPoints().GetData())[vtk_to_numpy(mesh.GetPolys().GetData()).reshape(-1, 4)[:, 1:]]
    return {
        "bounds": mesh.GetBounds(),
        "openEdges": edges.GetOutput().GetNumberOfCells(),
        "volume": float(numpy.linalg.det(corners.astype(float)).sum() / 6),
    }


def read_tif(path):
    import tifffile

    with tifffile.TiffFile(path) as stack:
        values, tags = stack.asarray(), stack.pages[0].tags
        resolutions = [tags[name].value for name in ("XResolution", "YResolution")]
        return {
            "axes": stack.series[0].axes,
            "shape": values.shape,
            "pages": len(stack.pages),
            "type": str(values.dtype),
            "unit": stack.imagej_metadata["unit"],
            "spacing": [below / above for above, below in resolutions] + [stack.imagej_metadata["spacing"]],
            "values": plain(values),
        }


def read_xlsx(path):
    import openpyxl

    sheets = openpyxl.load_workbook(path).worksheets
    return {
        "formulas": sum(cell.data_type == "f" for sheet in sheets for row in sheet.iter_rows() for cell in row),
        "sheets": {sheet.title: list(sheet.values) for sheet in sheets},
    }


readers = {".vti": read_vti, ".pvd": read_pvd, ".stl": read_stl, ".tif": read_tif, ".xlsx": read_xlsx}
json.dump([readers[os.path.splitext(path)[1]](path) for path in sys.argv[1:]], sys.stdout)
