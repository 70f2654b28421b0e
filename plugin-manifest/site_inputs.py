"""Sites from a click on the map or from a point layer, with values from fields or constants."""
from __future__ import annotations

import copy
from typing import Any

from qgis.core import QgsProcessing, QgsProcessingParameterFeatureSource, QgsProcessingParameterPoint, QgsRectangle

from .client import Json
from .fields import Place, Reader, Run, layer_field, present
from .layer_inputs import WGS84, attribute, features, include

FROM_FIELDS = {
    "name": "name field",
    "heightM": "height field (m)",
    "frequencyMHz": "frequency field (MHz)",
    "powerW": "power field (W)",
    "gainDbi": "gain field (dBi)",
    "antenna": "azimuth field (°)",
}


def as_number(value: Any) -> Any:
    """Text that is no number stays, for the service to refuse by name."""
    try:
        return float(value)
    except ValueError:
        return value


def sites(place: Place, properties: Json, constants: Reader, is_many: bool, help_text: str) -> Reader:
    is_required = not place.is_optional
    point = place.within("point", "click on the map")
    point.add(QgsProcessingParameterPoint(point.name, point.title), help_text)
    source = Place(place.algorithm, place.name, f"{place.title}: point layer", place.is_advanced)
    source.add(
        QgsProcessingParameterFeatureSource(source.name, source.title, [QgsProcessing.SourceType.TypeVectorPoint]),
        help_text,
    )
    fields = {
        key: layer_field(
            place.within(f"{'azimuthDeg' if key == 'antenna' else key}Field", title, key in ("gainDbi", "antenna")),
            place.name,
            "Where the field is empty, the constant counts.",
        )
        for key, title in FROM_FIELDS.items()
        if key in properties
    }

    def from_layer(run: Run, shared: Json) -> list[Json]:
        found = []
        names = {key: run.text(name) for key, name in fields.items() if run.text(name)}
        for feature, geometry in features(run, place.name):
            for key, name in names.items():
                if feature.fields().lookupField(name) < 0:
                    raise run.fault(fields[key], f'the layer has no field "{name}". Choose another.')
            values = present({key: attribute(feature, name) for key, name in names.items()})
            site = copy.deepcopy(shared)
            for key, value in values.items():
                if key == "antenna":
                    site.setdefault(key, {})["azimuthDeg"] = as_number(value)
                else:
                    site[key] = str(value) if key == "name" else as_number(value)
            found += [{**site, "lat": vertex.y(), "lon": vertex.x()} for vertex in geometry.vertices()]
        if not found:
            raise run.fault(place.name, "the layer, or its selection, holds no point.")
        return found

    def read(run: Run) -> Any:
        shared = {key: value for key, value in (constants(run) or {}).items() if key in properties}
        found = from_layer(run, shared) if run.is_set(place.name) else []
        if run.is_set(point.name):
            if not run.value("PointCrs", point.name).isValid():
                run.feedback.pushWarning(f"{point.title}: it names no CRS, so it is taken as longitude, latitude.")
            at = run.value("Point", point.name, WGS84)
            include(run, QgsRectangle(at, at))
            found.append({**shared, "lat": at.y(), "lon": at.x()})
        if not found and is_required:
            raise run.fault(point.name, "give a point, or choose a point layer.")
        if len(found) > 1 and not is_many:
            raise run.fault(place.name, f"this takes one site, not {len(found)}. Select one feature, or click.")
        return (found if is_many else found[0]) if found else None

    return read
