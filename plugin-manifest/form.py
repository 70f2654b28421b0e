"""An algorithm's input parameters, built from its process's description."""
from __future__ import annotations

import re
from typing import Any

from .client import Json, Refusal
from .fields import Place, Reader, Run, group, plain, present, variant
from .layer_inputs import layer
from .site_inputs import sites
from .terrain_input import terrain

BASIC = ("heightM", "frequencyMHz", "polarization", "powerW", "gainDbi", "antenna", "sensitivityDbm")


def site_properties(schema: Json) -> Json:
    """Empty unless the input takes sites. Obstacles have places too, but go as a layer."""
    as_layer = variant(schema, "file")
    site = variant(schema, "lat")
    if as_layer and "defaults" not in as_layer["properties"]:
        return {}
    # A bare place has no use for a height.
    is_bare = "heightM" not in site.get("required", [])
    return {key: one for key, one in site.get("properties", {}).items() if not (is_bare and key == "heightM")}


class Form:
    def __init__(self, algorithm: Any, inputs: Json) -> None:
        self.algorithm = algorithm
        self.inputs = inputs
        self.constants: dict[str, Reader] = {}
        self.readers: dict[str, Reader] = {}
        self.terrain: Any = None
        for name, one in inputs.items():
            if name == "terrain":
                self.terrain = terrain(Place(algorithm, name, "Terrain layer (the server's terrain, if none)"))
            elif name != "equipment":
                self.readers[name] = self.add(name, one)

    def add(self, name: str, one: Json) -> Reader:
        schema, help_text = one["schema"], one.get("description", "")
        title = one.get("title", name) + (f" ({one['unit']})" if "unit" in one else "")
        is_optional = one.get("minOccurs", 1) == 0 and "default" not in schema
        place = Place(self.algorithm, name, title, one.get("advanced", False), is_optional)
        properties = site_properties(schema)
        if not properties:
            return layer(place, schema, help_text) if variant(schema, "file") else plain(place, schema)
        # All that transmit share one set of constants.
        prefix = name if name == "receiver" else ""
        read = sites(place, properties, lambda run: self.constants[prefix](run), one["maxOccurs"] > 1, help_text)
        if prefix not in self.constants:
            own = {key: value for key, value in properties.items() if key not in ("name", "lat", "lon", *self.inputs)}
            self.constants[prefix] = group(Place(self.algorithm, prefix, title if prefix else ""), own, BASIC)
        return read

    def read(self, run: Run) -> Json:
        inputs = present({name: read(run) for name, read in self.readers.items()})
        if "equipment" in self.inputs and "candidates" not in inputs:
            allowed = self.inputs["equipment"]["schema"]["properties"]
            inputs["equipment"] = {key: one for key, one in (self.constants[""](run) or {}).items() if key in allowed}
        return present({**inputs, "terrain": self.terrain(run, inputs) if self.terrain else None})

    def explain(self, refusal: Refusal) -> str:
        """The refusal, with the field as the form names it."""
        keys = re.sub(r"\[\d+\]", "", refusal.field).split(".")
        names = ["_".join(keys), "_".join(keys[1:]), keys[0]]
        parameter = next(filter(None, map(self.algorithm.parameterDefinition, names)), None)
        if parameter is None:
            return refusal.detail
        index = re.search(r"\[(\d+)\]", refusal.field)
        which = f", site {int(index[1]) + 1}" if index else ""
        cause = refusal.detail.replace(f"{refusal.field}: ", "", 1)
        return f'"{parameter.description()}"{which}: {cause} Correct it and run again.'
