"""GeoJSON outputs as layers of QGIS, in whichever format the user chose."""
from __future__ import annotations

import json
from typing import Any

from osgeo import ogr
from qgis.core import QgsFeature, QgsField, QgsFields, QgsGeometry, QgsWkbTypes
from qgis.PyQt.QtCore import QVariant

from .client import Json
from .fields import Run
from .layer_inputs import WGS84


def fields_of(found: list[Json]) -> Any:
    fields = QgsFields()
    for name in dict.fromkeys(name for feature in found for name in feature["properties"]):
        kinds = {type(feature["properties"].get(name)) for feature in found} - {type(None)}
        kind = QVariant.Double if kinds <= {int, float} else QVariant.Bool if kinds == {bool} else QVariant.String
        fields.append(QgsField(name, kind))
    return fields


def write_features(run: Run, name: str, found: list[Json], is_area: bool) -> str:
    """Returns the layer's id or path. `is_area` gives an empty layer its type."""
    shapes = (ogr.CreateGeometryFromJson(json.dumps(one["geometry"])) for one in found)
    geometries = [QgsGeometry.fromWkt(shape.ExportToWkt()) for shape in shapes]
    usual = QgsWkbTypes.Type.MultiPolygon if is_area else QgsWkbTypes.Type.Point
    kind = next((one.wkbType() for one in sorted(geometries, key=lambda one: not one.isMultipart())), usual)
    fields = fields_of(found)
    sink, destination = run.value("Sink", name, fields, kind, WGS84)
    for one, geometry in zip(found, geometries):
        if QgsWkbTypes.isMultiType(kind):
            geometry.convertToMultiType()
        feature = QgsFeature(fields)
        feature.setGeometry(geometry)
        feature.setAttributes([one["properties"].get(key) for key in fields.names()])
        if not sink.addFeature(feature):
            raise run.fault(name, f"a feature could not be written ({sink.lastError()}). Choose another format.")
    return str(destination)
