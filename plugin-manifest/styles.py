"""How results look when they arrive."""
from __future__ import annotations

import math
from typing import Any, Callable

from qgis.core import QgsCategorizedSymbolRenderer, QgsColorRampShader, QgsPalettedRasterRenderer
from qgis.core import QgsPalLayerSettings, QgsProcessingLayerPostProcessorInterface, QgsRasterShader
from qgis.core import QgsRendererCategory, QgsSingleBandPseudoColorRenderer, QgsSymbol, QgsVectorLayerSimpleLabeling
from qgis.PyQt.QtGui import QColor

from .client import Json

OPACITY = 0.7
# QGIS's classes include their upper end, and Ridgecast's their lower one.
BELOW = 1e-4
GOOD, BAD, DARK = "#0b62b0", "#c62828", "#1c2733"

# By output: an expression, and for each of its values a colour and a label.
CATEGORIES: dict[str, tuple[str, list[tuple[Any, str, str]]]] = {
    "path": ("if(lineOfSight, 1, 0)", [(1, GOOD, "Line of sight"), (0, BAD, "Obstructed")]),
    "obstructions": ("role", [("obstruction", BAD, "Obstruction")]),
    "links": ("if(usable, 1, 0)", [(1, GOOD, "Usable"), (0, BAD, "Fails")]),
    "sites": ("if(try(critical, 0), 1, 0)", [(0, DARK, "Site"), (1, BAD, "Its loss splits the network")]),
    "targets": (
        "if(coveredPercent >= 99.5, 2, if(coveredPercent > 0, 1, 0))",
        [(2, GOOD, "Covered"), (1, "#e07a10", "Partly covered"), (0, BAD, "Not covered")],
    ),
    "residuals": (
        "if(errorDb > 6, 2, if(errorDb < -6, 0, 1))",
        [(2, BAD, "Predicted over 6 dB too strong"), (1, "#999999", "Within 6 dB"), (0, GOOD, "Over 6 dB too weak")],
    ),
}


def level_renderer(layer: Any, band: int, legend: Json) -> Any:
    item = QgsColorRampShader.ColorRampItem
    entries = [entry for entry in legend["entries"] if "value" not in entry]
    entries.sort(key=lambda entry: float(entry.get("min", -math.inf)))
    items = [
        item(entry.get("max", math.inf) - BELOW, QColor(entry["color"]), f"{entry['label']} {legend['unit']}")
        for entry in entries
    ]
    if "min" in entries[0]:
        items.insert(0, item(entries[0]["min"] - BELOW, QColor(0, 0, 0, 0), f"< {entries[0]['min']} {legend['unit']}"))
    else:
        # A loss equal to the threshold is covered.
        items[-1].value += 2 * BELOW
    ramp = QgsColorRampShader()
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(items)
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    return QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)


def code_entry(legend: Json, code: int) -> Any:
    """An entry names one code, or a range of counts. Line of sight counts its bits."""
    count = bin(code).count("1") if legend["quantity"] == "line-of-sight" else code
    for entry in legend["entries"]:
        if entry.get("value") == code or entry.get("min", math.inf) <= count <= entry.get("max", math.inf):
            return entry
    return None


def code_renderer(layer: Any, band: int, legend: Json) -> Any:
    found = QgsPalettedRasterRenderer.classDataFromRaster(layer.dataProvider(), band)
    entries = {one.value: code_entry(legend, int(one.value)) for one in found}
    classes = [
        QgsPalettedRasterRenderer.Class(code, QColor(entry["color"]), entry["label"])
        for code, entry in entries.items()
        if entry
    ]
    return QgsPalettedRasterRenderer(layer.dataProvider(), band, classes)


def style_raster(layer: Any, band: int, legend: Json) -> None:
    layer.setRenderer((level_renderer if legend["unit"] else code_renderer)(layer, band, legend))
    layer.renderer().setOpacity(OPACITY)


def style_vector(layer: Any, output_id: str) -> None:
    if output_id == "contours":
        levels = [(one["level"], one["color"], f"{one['level']:g} {one['unit']}") for one in layer.getFeatures()]
        expression, categories = "level", levels
        layer.setOpacity(OPACITY)
    elif output_id in CATEGORIES:
        expression, categories = CATEGORIES[output_id]
    else:
        return
    renderer = QgsCategorizedSymbolRenderer(expression)
    for value, color, label in categories:
        symbol = QgsSymbol.defaultSymbol(layer.geometryType())
        symbol.setColor(QColor(color))
        if hasattr(symbol, "setWidth"):
            symbol.setWidth(0.7)
        if output_id in ("contours", "obstructions"):
            symbol.symbolLayer(0).setStrokeColor(QColor(color))
        renderer.addCategory(QgsRendererCategory(value, symbol, label))
    layer.setRenderer(renderer)
    if output_id == "sites":
        labels = QgsPalLayerSettings()
        labels.fieldName = "name"
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
        layer.setLabelsEnabled(True)


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer as QGIS loads it."""

    # Python would otherwise collect each one before QGIS calls it.
    waiting: list[Styler] = []

    def __init__(self, style: Callable[[Any], object]) -> None:
        super().__init__()
        self.style = style
        Styler.waiting.append(self)

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self.style(layer)
        layer.triggerRepaint()
