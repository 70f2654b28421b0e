"""The user's own elevations: the part that a request needs, as a GeoTIFF in EPSG:4326 and in metres."""
from __future__ import annotations

import base64
import math
from pathlib import Path
from typing import Any, Callable

from osgeo import gdal
from qgis.core import QgsCoordinateTransform, QgsProcessingParameterRasterLayer, QgsProcessingUtils, QgsRectangle

from .client import Json
from .fields import Place, Run, plain
from .layer_inputs import WGS84

KM_PER_DEG = 110.5
# Height above average terrain reaches 16 km from a site.
HAAT_KM = 16.5
# Packed and encoded, this many cells stay under the service's usual limit for a request.
MAX_CELLS = 16e6
FINEST_DEG = 0.1 / 3600
NODATA = -32768.0
M_PER_FOOT = 0.3048


def needed_box(extent: Any, radius_km: float) -> Any:
    # A long path bows towards the pole.
    lat_deg = 1.02 * radius_km / KM_PER_DEG + 0.002 * extent.width() ** 2
    south, north = max(-90, extent.yMinimum() - lat_deg), min(90, extent.yMaximum() + lat_deg)
    lon_deg = lat_deg / max(0.02, math.cos(math.radians(max(-south, north))))
    return QgsRectangle(extent.xMinimum() - lon_deg, south, extent.xMaximum() + lon_deg, north)


def warp_options(run: Run, layer: Any, box: Any, whole: Any) -> Json:
    steps = whole.width() / layer.width(), whole.height() / layer.height()
    if layer.crs() == WGS84 and box.area() / steps[0] / steps[1] <= MAX_CELLS:
        # The layer's own cells, so that no height is resampled.
        west, south = whole.xMinimum(), whole.yMinimum()
    else:
        step = max(FINEST_DEG, steps[1])
        least = math.sqrt(box.area() / MAX_CELLS)
        if least > step:
            run.feedback.pushWarning(
                f"The terrain is sent in cells of {1000 * KM_PER_DEG * least:.1f} m, coarser than the layer's. "
                "A smaller radius keeps more detail."
            )
        step = 1 / math.floor(1 / max(step, least))
        steps, west, south = (step, step), -step / 2, -step / 2
    bounds = [
        origin + step * snap((edge - origin) / step)
        for edge, origin, step, snap in zip(
            (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()),
            (west, south) * 2,
            steps * 2,
            (math.floor, math.floor, math.ceil, math.ceil),
        )
    ]
    return {"outputBounds": bounds, "xRes": steps[0], "yRes": steps[1], "resampleAlg": "bilinear"}


def clipped(run: Run, name: str, radius_km: float, is_feet: bool) -> bytes:
    layer = run.value("RasterLayer", name)
    if layer is None or layer.providerType() != "gdal" or not layer.crs().isValid():
        raise run.fault(name, "this must be a raster file with a coordinate system. Export the layer as a GeoTIFF.")
    if layer.bandCount() > 2:
        raise run.fault(name, "this layer has several bands, like a picture. Choose one that holds elevations.")
    transform = QgsCoordinateTransform(layer.crs(), WGS84, run.context.transformContext())
    whole = transform.transformBoundingBox(layer.extent())
    box = whole if run.extent is None else whole.intersect(needed_box(run.extent, radius_km))
    if box.isEmpty():
        raise run.fault(name, "the layer lies nowhere near the sites. Check its CRS, and theirs.")
    source = gdal.Open(layer.source())
    band = source.GetRasterBand(1)
    options = warp_options(run, layer, box, whole)
    for nodata in layer.dataProvider().userNoDataValues(1)[:1]:
        options["srcNodata"] = nodata.min()
    warped = gdal.Warp(
        "", source, format="MEM", srcSRS=layer.crs().toWkt(), dstSRS="EPSG:4326", outputType=gdal.GDT_Float32,
        dstNodata=NODATA, options=["-novshift"], callback=lambda *_: int(not run.feedback.isCanceled()), **options,
    )
    if warped is None:
        raise run.fault(name, f"the layer could not be clipped ({gdal.GetLastErrorMsg()}).")
    says_feet = any(word in band.GetUnitType().lower() for word in ("ft", "foot", "feet"))
    is_mapped_in_feet = "foot" in layer.crs().toWkt().lower()
    if is_mapped_in_feet and not (is_feet or band.GetUnitType()):
        run.feedback.pushWarning(
            f"{layer.name()} is mapped in feet and names no unit for its heights. They are taken as metres. "
            "If they are feet, say so under Advanced."
        )
    unit_m = M_PER_FOOT if is_feet or says_feet else 1
    offset_m, scale_m = unit_m * (band.GetOffset() or 0), unit_m * (band.GetScale() or 1)
    heights = warped.GetRasterBand(1)
    heights.SetUnitType("m")
    heights.SetScale(scale_m)
    heights.SetOffset(offset_m)
    path = Path(QgsProcessingUtils.generateTempFilename("terrain.tif"))
    packing = ["COMPRESS=DEFLATE", "PREDICTOR=3", "TILED=YES"]
    gdal.Translate(str(path), warped, bandList=[1], unscale=True, creationOptions=packing)
    content = path.read_bytes()
    path.unlink()
    return content


def terrain(place: Place) -> Callable[[Run, Json], Any]:
    """Its reader runs last, once the sites and the radius are known."""
    help_text = "Elevations in any CRS. The server's terrain fills what the layer leaves out."
    place.add(QgsProcessingParameterRasterLayer(place.name, place.title), help_text)
    is_feet = plain(place.within("feet", "heights are in feet", True), {"type": "boolean"})

    def read(run: Run, inputs: Json) -> Any:
        if not run.is_set(place.name):
            return None
        run.feedback.setProgressText("Clipping the terrain")
        content = clipped(run, place.name, inputs.get("radiusKm", HAAT_KM), bool(is_feet(run)))
        name = run.value("RasterLayer", place.name).name()[:200]
        return {"name": name, "base64": base64.b64encode(content).decode()}

    return read
