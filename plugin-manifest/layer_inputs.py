"""Inputs from QGIS's vector layers, in any coordinate system."""
from __future__ import annotations

import json
import math
from typing import Any, Iterator

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsFeatureRequest
from qgis.core import QgsProcessing, QgsProcessingFeatureSource, QgsProcessingParameterFeatureSource, QgsRectangle

from .client import Json
from .fields import Place, Reader, Run, layer_field, number, present, variant

WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")
# These lie on the map without needing terrain under them.
DECORATIONS = ("cities", "boundaries", "obstacles")


def include(run: Run, box: Any) -> None:
    if run.extent is None:
        run.extent = QgsRectangle(box)
    else:
        xs = [x for one in (run.extent, box) for x in (one.xMinimum(), one.xMaximum())]
        ys = [y for one in (run.extent, box) for y in (one.yMinimum(), one.yMaximum())]
        run.extent = QgsRectangle(min(xs), min(ys), max(xs), max(ys))


def attribute(feature: Any, name: str) -> Any:
    value = feature[name]
    if isinstance(value, (bool, int, str)):
        return None if value == "" else value
    return value if isinstance(value, float) and math.isfinite(value) else None


def features(run: Run, name: str) -> Iterator[tuple[Any, Any]]:
    """Each feature, with its geometry in EPSG:4326."""
    source = run.value("Source", name)
    if source is None:
        raise run.fault(name, "the layer cannot be opened. Choose another.")
    if not source.sourceCrs().isValid():
        raise run.fault(name, "the layer has no coordinate system. Set one in its properties.")
    transform = QgsCoordinateTransform(source.sourceCrs(), WGS84, run.context.transformContext())
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
        geometry = feature.geometry()
        if geometry.isEmpty():
            run.feedback.pushWarning(f"Feature {feature.id()} of {source.sourceName()} has no place, and is left out.")
            continue
        geometry.convertToStraightSegment()
        try:
            geometry.transform(transform)
        except QgsCsException:
            raise run.fault(name, f"feature {feature.id()} is not on the Earth. Check the layer's CRS.") from None
        if name not in DECORATIONS:
            include(run, geometry.boundingBox())
        yield feature, geometry


def layer(place: Place, schema: Json, help_text: str) -> Reader:
    kinds = [QgsProcessing.SourceType.TypeVectorAnyGeometry]
    place.add(QgsProcessingParameterFeatureSource(place.name, place.title, kinds), help_text)
    properties = variant(schema, "file")["properties"]
    fields = {}
    for key, one in properties.items():
        if key.endswith("Field"):
            own = place.within(key, one["title"], key == "labelField" and place.name != "cities")
            fields[key] = layer_field(own, place.name, one["description"])
    numbers = {
        key: number(place.within(key, one["title"]), one) for key, one in properties.items() if one.get("minimum") == 0
    }

    def read(run: Run) -> Any:
        if not run.is_set(place.name):
            return None
        found = [
            {
                "type": "Feature",
                "geometry": json.loads(geometry.asJson(8)),
                "properties": {name: attribute(feature, name) for name in feature.fields().names()},
            }
            for feature, geometry in features(run, place.name)
        ]
        choices = {key: run.text(name) or None for key, name in fields.items()}
        constants = {key: read_number(run) for key, read_number in numbers.items()}
        return {"file": {"type": "FeatureCollection", "features": found}, **present({**choices, **constants})}

    return read
