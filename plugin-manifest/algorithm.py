from __future__ import annotations

from html import escape
from typing import Any
from urllib.parse import quote

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsRasterLayer

from .client import Client, Json, Refusal
from .fields import Run
from .form import Form, site_properties
from .outputs import Outputs
from .settings import WHERE

SITES_HELP = (
    "Give a site by a click on the map, or as a point layer in any CRS. "
    "Heights, frequency and power come from the layer's fields, or else from the constants."
)


class ProcessAlgorithm(QgsProcessingAlgorithm):
    """Runs one process of the service."""

    def __init__(self, description: Json) -> None:
        super().__init__()
        self.process = description
        self.results: Json = {}
        self.adds_tiles = False

    def createInstance(self) -> ProcessAlgorithm:
        return ProcessAlgorithm(self.process)

    def name(self) -> str:
        return "".join(filter(str.isalnum, self.process["id"].lower()))

    def displayName(self) -> str:
        return str(self.process["title"])

    def shortHelpString(self) -> str:
        has_sites = any(site_properties(one["schema"]) for one in self.process["inputs"].values())
        parts = [self.process["description"], SITES_HELP if has_sites else "", f"The server is set under {WHERE}."]
        return "".join(f"<p>{escape(part)}</p>" for part in parts if part)

    def initAlgorithm(self, config: Json | None = None) -> None:
        self.form = Form(self, self.process["inputs"])
        self.outputs = Outputs(self, self.process)

    def processAlgorithm(self, parameters: Json, context: Any, feedback: Any) -> Json:
        run = Run(self, parameters, context, feedback)
        try:
            job = Client(feedback).run(self.process["id"], self.form.read(run))
            self.results = self.outputs.write(run, job) if job else {}
        except Refusal as refusal:
            raise QgsProcessingException(self.form.explain(refusal)) from None
        except OSError as error:
            raise QgsProcessingException(f"{error.filename} cannot be written ({error.strerror}).") from None
        self.adds_tiles = "TILES_URL" in self.results and run.value("Boolean", "addTiles")
        return self.results

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> Json:
        if self.adds_tiles:
            title = f"{self.displayName()} (tiles)"
            layer = QgsRasterLayer(f"type=xyz&zmax=18&url={quote(self.results['TILES_URL'], ':/')}", title, "wms")
            context.temporaryLayerStore().addMapLayer(layer)
            context.addLayerToLoadOnCompletion(layer.id(), QgsProcessingContext.LayerDetails(title, context.project()))
        return self.results
