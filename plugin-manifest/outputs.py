"""An algorithm's outputs, built from its process's description."""
from __future__ import annotations

import json
from functools import partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputString, QgsProcessingParameterFeatureSink
from qgis.core import QgsProcessingParameterFileDestination, QgsProcessingParameterRasterDestination, QgsRasterLayer

from .client import Job, Json
from .fields import Place, Run, plain
from .report import report_page
from .styles import Styler, style_raster, style_vector
from .vector_outputs import write_features

# QGIS does the work of these itself, or the report holds them.
LEFT_OUT = ("summary", "report", "tiles", "mercatorRaster", "geo", "legend", "overlay")
EXTENSIONS = {"image/png": "png", "text/csv": "csv", "application/json": "json", "text/plain": "txt"}
NETWORK_BANDS = ["received-power", "best-server", "server-count", "sinr"]
# Of the summary, for the model designer.
FIGURES = {
    "point-to-point": ["distanceKm", "azimuthDeg", "pathLossDb", "receivedPowerDbm", "marginDb"],
    "area-coverage": ["coveredAreaKm2", "greatestRangeKm"],
    "network-coverage": ["coveredAreaKm2"],
    "site-report": ["groundElevationM", "haatM"],
}


def parameter_name(output_id: str) -> str:
    return f"OUTPUT_{output_id.upper()}"


def style_on_load(run: Run, destination: str, style: Callable[[Any], object], title: str = "") -> None:
    if run.context.willLoadLayerOnCompletion(destination):
        details = run.context.layerToLoadOnCompletionDetails(destination)
        details.setPostProcessor(Styler(style))
        if title:
            details.name, details.forceName = title, True


class Outputs:
    def __init__(self, algorithm: Any, description: Json) -> None:
        self.algorithm = algorithm
        self.description = description
        self.writers: dict[str, tuple[str, Callable[[Run, Job, str], str]]] = {}
        outputs = description["outputs"]
        bands = {"enum": NETWORK_BANDS, "default": NETWORK_BANDS[0]}
        is_network = description["id"] == "network-coverage"
        self.band = plain(Place(algorithm, "band", "Band to show", False, False), bands) if is_network else None
        if "tiles" in outputs:
            plain(Place(algorithm, "addTiles", "Also add the server's tile layer"), {"type": "boolean"})
            algorithm.addOutput(QgsProcessingOutputString("TILES_URL", "XYZ tiles"))
        for output_id, one in outputs.items():
            # A coverage's KML links to pictures on the server, and its KMZ holds them.
            is_linked = output_id == "kml" and "kmz" in outputs
            if not (output_id in LEFT_OUT or output_id.lower().endswith("chart") or is_linked):
                self.add(output_id, one["title"], one["schema"].get("oneOf", [one["schema"]])[0]["contentMediaType"])
        report = QgsProcessingParameterFileDestination("OUTPUT_REPORT", "Report", "HTML files (*.html)", None, True)
        algorithm.addParameter(report)
        algorithm.addOutput(QgsProcessingOutputString("SUMMARY", "Summary (JSON)"))
        for key in FIGURES.get(description["id"], []):
            algorithm.addOutput(QgsProcessingOutputNumber(key, key))

    def add(self, output_id: str, title: str, media_type: str) -> None:
        name = parameter_name(output_id)
        if output_id == "raster":
            self.algorithm.addParameter(QgsProcessingParameterRasterDestination(name, title))
            self.writers[name] = output_id, self.write_raster
        elif media_type == "application/geo+json":
            parts = {"path": "Path", "obstructions": "Obstructions"} if output_id == "path" else {output_id: title}
            for part, part_title in parts.items():
                sink = QgsProcessingParameterFeatureSink(parameter_name(part), part_title, optional=True)
                sink.setCreateByDefault(part != "contours")
                self.algorithm.addParameter(sink)
                self.writers[parameter_name(part)] = output_id, partial(self.write_layer, output_id, part)
        else:
            extension = "ano" if output_id == "table" else EXTENSIONS.get(media_type, media_type.split(".")[-1][:3])
            files = f"{extension.upper()} files (*.{extension})"
            self.algorithm.addParameter(QgsProcessingParameterFileDestination(name, title, files, None, True, False))
            self.writers[name] = output_id, partial(self.write_file, output_id)

    def band_number(self, run: Run) -> int:
        return 1 + NETWORK_BANDS.index((self.band and self.band(run)) or NETWORK_BANDS[0])

    def write_raster(self, run: Run, job: Job, name: str) -> str:
        path = Path(run.value("OutputLayer", name))
        path.write_bytes(job.output("raster"))
        # Statistics of a file that this one replaces would mislead QGIS.
        Path(f"{path}.aux.xml").unlink(missing_ok=True)
        band = self.band_number(run)
        legend = job.client.json(f"{job.tiles_path}/legend.json?band={band}")
        # The style lies beside the file, so that it is there whenever the file is opened.
        layer = QgsRasterLayer(str(path), "", "gdal")
        style_raster(layer, band, legend)
        style_path = str(path.with_suffix(".qml"))
        layer.saveNamedStyle(style_path)
        style_on_load(run, str(path), lambda loaded: loaded.loadNamedStyle(style_path), legend["title"])
        return str(path)

    def write_layer(self, output_id: str, part: str, run: Run, job: Job, name: str) -> str:
        found = json.loads(job.output(output_id))["features"]
        if output_id == "path":
            found = [one for one in found if one["properties"]["role"] == part.rstrip("s")]
        destination = write_features(run, name, found, part == "contours")
        style_on_load(run, destination, lambda layer: style_vector(layer, part))
        return destination

    def write_file(self, output_id: str, run: Run, job: Job, name: str) -> str:
        path = str(run.value("FileOutput", name))
        Path(path).write_bytes(job.output(output_id))
        return path

    def write(self, run: Run, job: Job) -> Json:
        summary = json.loads(job.output("summary"))
        for warning in summary["warnings"]:
            run.feedback.pushWarning(warning["message"])
        results = {key: summary.get(key) for key in FIGURES.get(self.description["id"], [])}
        results["SUMMARY"] = json.dumps(summary)
        for name, (output_id, write) in self.writers.items():
            if run.is_set(name) and job.has(output_id):
                results[name] = write(run, job, name)
        if run.is_set("OUTPUT_REPORT"):
            results["OUTPUT_REPORT"] = run.value("FileOutput", "OUTPUT_REPORT")
            Path(results["OUTPUT_REPORT"]).write_text(report_page(self.description["title"], job, summary), "utf-8")
        if job.tiles_path:
            query = f"?band={self.band_number(run)}" if self.band else ""
            results["TILES_URL"] = f"{job.client.url}{job.tiles_path}/{{z}}/{{x}}/{{y}}.png{query}"
        return results
