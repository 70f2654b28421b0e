"""Parameters for the plain parts of a process description: numbers, choices, text, files and objects of them."""
from __future__ import annotations

import base64
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsProcessingException, QgsProcessingParameterBoolean, QgsProcessingParameterDefinition
from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterField, QgsProcessingParameterFile
from qgis.core import QgsProcessingParameterNumber, QgsProcessingParameterString, QgsRectangle

from .client import Json


@dataclass
class Run:
    """One run of an algorithm. `extent` grows to hold every place that is sent, in EPSG:4326."""

    algorithm: Any
    parameters: Json
    context: Any
    feedback: Any
    extent: QgsRectangle | None = None

    def is_set(self, name: str) -> bool:
        value = self.parameters.get(name, self.algorithm.parameterDefinition(name).defaultValue())
        return value is not None and str(value) not in ("", "NULL")

    def value(self, kind: str, name: str, *more: Any) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context, *more)

    def text(self, name: str) -> str:
        return str(self.value("String", name)) if self.is_set(name) else ""

    def fault(self, name: str, cause: str) -> Any:
        return QgsProcessingException(f"{self.algorithm.parameterDefinition(name).description()}: {cause}")


# Gives the input's value, or None to leave it out.
Reader = Callable[[Run], Any]


@dataclass
class Place:
    """Where a parameter goes in the form."""

    algorithm: Any
    name: str
    title: str
    is_advanced: bool = False
    is_optional: bool = True

    def add(self, parameter: Any, help_text: str = "") -> None:
        flags = QgsProcessingParameterDefinition.Flag
        if self.is_advanced:
            parameter.setFlags(parameter.flags() | flags.FlagAdvanced)
        if self.is_optional:
            parameter.setFlags(parameter.flags() | flags.FlagOptional)
        parameter.setHelp(help_text)
        self.algorithm.addParameter(parameter)

    def within(self, key: str, title: str, is_advanced: bool = False) -> Place:
        name = f"{self.name}_{key}" if self.name else key
        title = f"{self.title}: {title}" if self.title else title
        return Place(self.algorithm, name, title, self.is_advanced or is_advanced)


def variant(schema: Json, key: str) -> Json:
    """The schema's object that has this property, or an empty one."""
    return next((one for one in schema.get("anyOf", [schema]) if key in one.get("properties", {})), {})


def present(values: Json) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def layer_field(place: Place, layer_name: str, help_text: str = "") -> str:
    place.add(QgsProcessingParameterField(place.name, place.title, parentLayerParameterName=layer_name), help_text)
    return place.name


def number(place: Place, schema: Json) -> Reader:
    kinds = QgsProcessingParameterNumber.Type
    is_whole = schema["type"] == "integer"
    parameter = QgsProcessingParameterNumber(place.name, place.title, kinds.Integer if is_whole else kinds.Double)
    parameter.setDefaultValue(schema.get("default"))
    # The service judges the range: a spin box would move a wrong value into it without a word.
    place.add(parameter, schema.get("description", ""))
    return lambda run: run.value("Int" if is_whole else "Double", place.name) if run.is_set(place.name) else None


def choice(place: Place, schema: Json, is_many: bool = False) -> Reader:
    options = {str(option): option for option in (schema["items"] if is_many else schema)["enum"]}
    parameter = QgsProcessingParameterEnum(place.name, place.title, list(options), is_many, usesStaticStrings=True)
    if "default" in schema:
        parameter.setDefaultValue(schema["default"] if is_many else str(schema["default"]))
    place.add(parameter, schema.get("description", ""))

    def read(run: Run) -> Any:
        if place.name not in run.parameters or not run.is_set(place.name):
            return None
        given = run.parameters[place.name]
        words = (given if isinstance(given, list) else str(given).split(",")) if is_many else [run.text(place.name)]
        chosen = [options.get(word, word) for word in words]
        return chosen if is_many else chosen[0]

    return read


def file(place: Place, schema: Json) -> Reader:
    place.add(QgsProcessingParameterFile(place.name, place.title), schema.get("description", ""))

    def read(run: Run) -> Any:
        if not run.is_set(place.name):
            return None
        path = Path(run.value("File", place.name))
        try:
            return {"name": path.name, "base64": base64.b64encode(path.read_bytes()).decode()}
        except OSError as error:
            raise run.fault(place.name, f"{path} cannot be read ({error.strerror}). Choose another file.") from None

    return read


def text(place: Place, schema: Json) -> Reader:
    """What has no form of its own is typed as JSON."""
    is_json = schema.get("type") != "string"
    title = place.title + (" (JSON)" if is_json else "")
    place.add(QgsProcessingParameterString(place.name, title, schema.get("default")), schema.get("description", ""))

    def read(run: Run) -> Any:
        given = run.text(place.name)
        try:
            return (json.loads(given) if is_json else given) if given else None
        except ValueError as error:
            raise run.fault(place.name, f"this is not JSON ({error}).") from None

    return read


def group(place: Place, properties: Json, basic: tuple[str, ...] = ()) -> Reader:
    """With `basic`, the other properties go under Advanced."""
    readers = {}
    for key, schema in properties.items():
        own = place.within(key, schema.get("title", key), bool(basic) and key not in basic)
        # A number's default would send an object that the user never filled in. The service has the same defaults.
        readers[key] = plain(own, {name: one for name, one in schema.items() if name != "default" or "enum" in schema})
    return lambda run: present({key: read(run) for key, read in readers.items()}) or None


def plain(place: Place, schema: Json) -> Reader:
    kind = schema.get("type")
    if "enum" in schema or "enum" in schema.get("items", {}):
        return choice(place, schema, kind == "array")
    if kind in ("number", "integer"):
        return number(place, schema)
    if kind == "boolean":
        parameter = QgsProcessingParameterBoolean(place.name, place.title, schema.get("default", False))
        Place(place.algorithm, "", "", place.is_advanced, False).add(parameter, schema.get("description", ""))
        return lambda run: run.value("Boolean", place.name) or (False if "default" in schema else None)
    if "properties" in schema:
        return group(place, schema["properties"], ("file", "azimuthDeg") if place.name.endswith("antenna") else ())
    names = next((one for one in schema.get("anyOf", []) if "enum" in one), None)
    if names:
        read_name, read_file = choice(place, names), file(place.within("file", "file", True), schema)
        return lambda run: read_file(run) or read_name(run)
    return file(place, schema) if variant(schema, "base64") else text(place, schema)
