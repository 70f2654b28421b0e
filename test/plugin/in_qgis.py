"""Runs inside QGIS's Python, on a profile where the plugin's zip is unpacked. plugin.test.ts starts it."""
import json
import os
import tempfile
import threading
import time
import unittest
import urllib.request
from pathlib import Path
from urllib.parse import quote

from osgeo import gdal
from qgis import core, utils
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

PROFILE, URL, KEYED_URL, TERRAIN = (os.environ[name] for name in ("PROFILE", "SERVICE", "KEYED_SERVICE", "TERRAIN"))
WORK = Path(tempfile.mkdtemp(dir=PROFILE))
WGS84, MERCATOR = (core.QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in (4326, 3857))
SUMMIT = {"name": "Summit", "lat": 36.5658, "lon": -84.2725, "heightM": 20, "frequencyMHz": 868, "powerW": 1}
VALLEY = {**SUMMIT, "name": "Valley <b>", "lat": 36.625, "lon": -84.175, "heightM": 10, "powerW": 2}
NORTH = {**SUMMIT, "name": "North", "lat": 36.665, "lon": -84.29}
RADIO = {"heightM": 20, "frequencyMHz": 868, "powerW": 1}

app = core.QgsApplication([], True, PROFILE)
app.initQgis()
utils.plugin_paths = [f"{PROFILE}/python/plugins", f"{app.pkgDataPath()}/python/plugins"]
utils.sys.path[:0] = utils.plugin_paths
utils.updateAvailablePlugins()
if not (utils.loadPlugin("ridgecast") and utils.startProcessingPlugin("ridgecast")):
    raise SystemExit("The plugin did not load.")


def fetch(path, body=None):
    request = urllib.request.Request(URL + path, body and json.dumps(body).encode())
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).read()


def direct(process, inputs, output="summary"):
    """The service's own answer, without the plugin."""
    content = fetch(f"/processes/{process}/execution", {"inputs": inputs, "outputs": {output: {}}})
    if output != "raster":
        return json.loads(content)
    path = tempfile.mktemp(".tif", dir=WORK)
    Path(path).write_bytes(content)
    return core.QgsRasterLayer(path)


def mercator(site):
    return core.QgsCoordinateTransform(WGS84, MERCATOR, core.QgsProject.instance()).transform(site["lon"], site["lat"])


def click(site):
    return f"{mercator(site).x()},{mercator(site).y()} [EPSG:3857]"


def points(*sites):
    layer = core.QgsVectorLayer("Point?crs=EPSG:3857&field=label:string&field=h:double&field=w:double", "s", "memory")
    for site in sites:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromPointXY(mercator(site)))
        feature.setAttributes([site.get("name"), site.get("heightM"), site.get("powerW")])
        layer.dataProvider().addFeature(feature)
    return layer


def from_fields(name, *sites):
    return {name: points(*sites), f"{name}_nameField": "label", f"{name}_heightMField": "h",
            f"{name}_powerWField": "w", "frequencyMHz": 868}


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings = []

    def pushWarning(self, message):
        self.warnings.append(message)


def run(name, parameters, feedback=None):
    """Runs as the dialog does, and gives each output layer as it would be loaded."""
    algorithm = app.processingRegistry().createAlgorithmById(f"ridgecast:{name}") if isinstance(name, str) else name
    context, feedback = core.QgsProcessingContext(), feedback or Log()
    context.setProject(core.QgsProject.instance())
    wanted = {
        one.name(): core.QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", context.project())
        for one in algorithm.destinationParameterDefinitions() if one.type() != "fileDestination"
    }
    given = {**wanted, **parameters}
    is_valid, why = algorithm.checkParameterValues(given, context)
    assert is_valid, why
    results, _ = algorithm.run(given, context, feedback, {}, False)
    layers = {}
    for key, details in context.layersToLoadOnCompletion().items():
        layer = core.QgsProcessingUtils.mapLayerFromString(key, context)
        layers[details.outputName] = context.temporaryLayerStore().takeMapLayer(layer)
        if details.postProcessor():
            details.postProcessor().postProcessLayer(layer, context, feedback)
    return {**results, **layers, "summary": json.loads(results.get("SUMMARY", "{}")), "warnings": feedback.warnings}


def value(layer, site, band=1):
    return layer.dataProvider().sample(core.QgsPointXY(site["lon"], site["lat"]), band)[0]


def colour(layer, site):
    """What QGIS draws at a place."""
    settings, at = core.QgsMapSettings(), mercator(site)
    settings.setLayers([layer])
    settings.setDestinationCrs(MERCATOR)
    settings.setBackgroundColor(QColor(0, 0, 0, 0))
    settings.setOutputSize(QSize(101, 101))
    settings.setExtent(core.QgsRectangle(at.x() - 500, at.y() - 500, at.x() + 500, at.y() + 500))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage().pixelColor(50, 50)


class Algorithms(unittest.TestCase):
    def test_every_process_has_an_algorithm_with_help(self):
        ids = [one["id"].replace("-", "") for one in json.loads(fetch("/processes?limit=99"))["processes"]]
        algorithms = app.processingRegistry().providerById("ridgecast").algorithms()
        self.assertCountEqual([one.name() for one in algorithms], ids)
        self.assertTrue(all(len(one.shortHelpString()) > 80 for one in algorithms))

    def test_a_process_that_the_plugin_does_not_know(self):
        path = str(WORK / "echo.txt")
        run("echo", {"text": "Grüße", "OUTPUT_TEXT": path})
        self.assertEqual(Path(path).read_text("utf-8"), "Grüße")

    def test_coverage_has_the_values_colours_and_tiles_of_the_service(self):
        common = {"radiusKm": 12, "quantity": "received-power", "threshold": -110}
        result = run("areacoverage", {"transmitters_point": click(SUMMIT), **RADIO, **common, "addTiles": True})
        expected = direct("area-coverage", {"transmitters": [SUMMIT], **common}, "raster")
        for site in (VALLEY, NORTH):
            self.assertAlmostEqual(value(result["OUTPUT_RASTER"], site), value(expected, site), delta=0.02)
        self.assertTrue(any("radius" in warning for warning in result["warnings"]))
        self.assertIn("≥ -50 dBm", [label for label, _ in result["OUTPUT_RASTER"].renderer().legendSymbologyItems()])

        tiles = result["TILES_URL"].split("/{z}")[0]
        level = value(expected, VALLEY)
        entries = json.loads(fetch(f"{tiles[len(URL):]}/legend.json"))["entries"]
        wanted = QColor(next(one["color"] for one in entries if one["min"] <= level))
        wmts = core.QgsRasterLayer(
            "crs=EPSG:3857&format=image/png&layers=received-power&styles=default&tileMatrixSet=WebMercatorQuad"
            f"&url={quote(tiles + '/WMTSCapabilities.xml', ':/')}", "wmts", "wms")
        for layer in (result["OUTPUT_RASTER"], result[""], wmts):
            drawn = colour(layer, VALLEY)
            self.assertLess(max(abs(a - b) for a, b in zip(drawn.getRgb()[:3], wanted.getRgb())), 4, layer.name())
            self.assertEqual(colour(layer, NORTH).alpha(), 0, layer.name())
        self.assertGreater(colour(result["OUTPUT_CONTOURS"], VALLEY).alpha(), 0)

    def test_the_users_own_terrain_in_utm_and_in_feet(self):
        # Raised by 100 m, so that it cannot be taken for the server's.
        feet = gdal.Translate("", TERRAIN, format="MEM", outputType=gdal.GDT_Float32,
                              scaleParams=[[0, 0.3048, 100 / 0.3048, 100 / 0.3048 + 1]])
        feet.GetRasterBand(1).SetUnitType("")
        path = str(WORK / "utm.tif")
        gdal.Warp(path, feet, dstSRS="EPSG:32616", xRes=30, yRes=30, resampleAlg="bilinear", dstNodata=-9999)
        own = {"terrain": path, "terrain_feet": True}
        result = run("areacoverage", {**from_fields("transmitters", SUMMIT), **own, "radiusKm": 11.5})
        site, = result["summary"]["transmitters"]
        self.assertAlmostEqual(site["lon"], SUMMIT["lon"], places=7)
        self.assertAlmostEqual(site["groundElevationM"], 1096, delta=6)
        # Free space over 10.92 km is 112 dB, and the ray is clear.
        self.assertAlmostEqual(value(result["OUTPUT_RASTER"], VALLEY), 112, delta=6)
        result = run("terrainmap", {"center_point": click(VALLEY), "radiusKm": 2, **own})
        self.assertAlmostEqual(value(result["OUTPUT_RASTER"], VALLEY), 442, delta=4)
        self.assertLess(result["OUTPUT_RASTER"].extent().height(), 0.04)
        result = run("sitereport", {"site_point": click(VALLEY), "heightM": 10, "terrain": TERRAIN})
        self.assertAlmostEqual(result["groundElevationM"], 342, delta=0.01)

    def test_terrain_mapped_in_feet_without_a_unit_gets_a_warning(self):
        path = str(WORK / "state-plane.tif")
        warped = gdal.Warp("", TERRAIN, format="MEM", dstSRS="EPSG:2274", dstNodata=-9999)
        warped.GetRasterBand(1).SetUnitType("")
        gdal.Translate(path, warped)
        for is_feet in (False, True):
            given = {"site_point": click(VALLEY), "heightM": 10, "terrain": path, "terrain_feet": is_feet}
            self.assertEqual("mapped in feet" in str(run("sitereport", given)["warnings"]), not is_feet)

    def test_a_link_with_a_pattern_an_obstacle_and_a_report(self):
        pattern, report = WORK / "beam.az", WORK / "link.html"
        pattern.write_text("0\n" + "".join(f"{deg} {1 if deg > 180 else 0.1}\n" for deg in range(360)))
        block = {"lat": 36.61908, "lon": -84.18475, "heightM": 900}
        result = run("pointtopoint", {
            **from_fields("transmitter", SUMMIT), "antenna_file": str(pattern), "receiver": points(VALLEY),
            "receiver_nameField": "label", "receiver_heightM": 10, "obstacles": points(block),
            "obstacles_heightField": "h", "cities": points(NORTH), "OUTPUT_REPORT": str(report),
        })
        receiver = {key: VALLEY[key] for key in ("lat", "lon", "heightM")}
        expected = direct("point-to-point", {"transmitter": SUMMIT, "receiver": receiver, "obstacles": [block]})
        self.assertAlmostEqual(result["receivedPowerDbm"], expected["receivedPowerDbm"] - 20, delta=0.05)
        self.assertEqual(result["OUTPUT_PATH"].featureCount(), 1)
        self.assertAlmostEqual(colour(result["OUTPUT_OBSTRUCTIONS"], result["summary"]["obstructions"][0]).red(), 0xC6,
                               delta=3)
        self.assertAlmostEqual(next(result["OUTPUT_OBSTRUCTIONS"].getFeatures()).geometry().asPoint().x(), block["lon"],
                               delta=0.002)
        self.assertEqual(report.read_text("utf-8").count("<img"), 5)
        self.assertIn("Valley &lt;b&gt;", report.read_text("utf-8"))

    def test_the_network_processes(self):
        sites = [SUMMIT, VALLEY, NORTH]
        result = run("networkcoverage", {**from_fields("transmitters", *sites), "radiusKm": 5, "band": "best-server",
                                         "targets": points(NORTH), "targets_weightField": "h"})
        self.assertEqual([value(result["OUTPUT_RASTER"], site, 2) for site in sites], [1, 2, 3])
        labels = [one.label for one in result["OUTPUT_RASTER"].renderer().classes()]
        self.assertEqual(labels, [site["name"] for site in sites])
        self.assertEqual([(one["weight"], one["bestServerName"]) for one in result["OUTPUT_TARGETS"].getFeatures()],
                         [(20, "North")])
        result = run("linkmatrix", from_fields("sites", *sites))
        expected = direct("link-matrix", {"sites": sites}, "links")["features"]
        for link, other in zip(result["OUTPUT_LINKS"].getFeatures(), expected, strict=True):
            self.assertAlmostEqual(link["backMarginDb"], other["properties"]["backMarginDb"], delta=0.02)
        result = run("siteselection", {**from_fields("candidates", *sites), "radiusKm": 5})
        best, = direct("site-selection", {"candidates": sites, "radiusKm": 5})["chosen"]
        self.assertEqual([one["name"] for one in result["OUTPUT_SITES"].getFeatures()], [best["name"]])
        route = [{"lat": 36.58 + i / 500, "lon": -84.25, "heightM": -70 - i} for i in range(20)]
        result = run("comparemeasurements", {"transmitter_point": click(SUMMIT), **RADIO, "models": ["itm"],
                                             "measurements": points(*route), "measurements_levelField": "h"})
        measured = [one["measured"] for one in result["OUTPUT_RESIDUALS"].getFeatures()]
        self.assertEqual(measured, list(range(-70, -90, -1)))

    def test_an_imported_table(self):
        table = str(WORK / "table.ano")
        made = run("areacoverage", {"transmitters_point": click(VALLEY), **RADIO, "radiusKm": 1, "OUTPUT_TABLE": table})
        near = {**VALLEY, "lat": 36.63}
        read = run("importcoverage", {"table": table})
        self.assertAlmostEqual(value(read["OUTPUT_RASTER"], near), value(made["OUTPUT_RASTER"], near), delta=0.01)

    def test_a_model_passes_one_algorithms_output_to_the_next(self):
        model, source = core.QgsProcessingModelAlgorithm("m", "g"), core.QgsProcessingModelChildParameterSource
        steps = {
            "terrainmap": {"center_point": click(VALLEY), "radiusKm": 2},
            "sitereport": {"site_point": click(VALLEY), "heightM": 10},
        }
        for name, constants in steps.items():
            child = core.QgsProcessingModelChildAlgorithm(f"ridgecast:{name}")
            child.setChildId(name)
            for key, constant in constants.items():
                child.addParameterSources(key, [source.fromStaticValue(constant)])
            if name == "sitereport":
                child.addParameterSources("terrain", [source.fromChildOutput("terrainmap", "OUTPUT_RASTER")])
            model.addChildAlgorithm(child)
        self.assertAlmostEqual(run(model, {})["CHILD_RESULTS"]["sitereport"]["groundElevationM"], 342, delta=0.01)

    def test_cancel_dismisses_the_job(self):
        feedback = Log()

        def cancel():
            while feedback.progress() < 1:
                time.sleep(0.05)
            feedback.cancel()

        before = len(json.loads(fetch("/jobs?limit=999"))["jobs"])
        threading.Thread(target=cancel, daemon=True).start()
        self.assertNotIn("SUMMARY", run("echo", {"text": "x", "pause": 60}, feedback))
        self.assertEqual(len(json.loads(fetch("/jobs?limit=999"))["jobs"]), before)

    def test_faults_say_what_to_do_and_a_key_is_stored(self):
        from ridgecast import settings
        from ridgecast.settings_dialog import SettingsDialog
        site = {"site_point": click(VALLEY), "heightM": 10}
        with self.assertRaisesRegex(core.QgsProcessingException, r'"Frequency \(MHz\)", site 1: must be .* 20 to'):
            run("areacoverage", {"transmitters_point": click(VALLEY), "heightM": 10, "frequencyMHz": 5})
        with self.assertRaisesRegex(core.QgsProcessingException, "one site, not 2"):
            run("sitereport", {"site": points(VALLEY, NORTH), "heightM": 10})
        self.addCleanup(settings.store_url, "")
        settings.store_url(os.environ["CLOSED_URL"])
        with self.assertRaisesRegex(core.QgsProcessingException, "No Ridgecast service answers.*ridgecast serve"):
            run("sitereport", site)
        settings.store_url(KEYED_URL)
        with self.assertRaisesRegex(core.QgsProcessingException, "needs a valid API key"):
            run("sitereport", site)
        app.authManager().setMasterPassword("for this test", True)
        self.addCleanup(core.QgsSettings().remove, settings.AUTH_SETTING)
        dialog = SettingsDialog(None)
        dialog.key.setText("first-key")
        dialog.accept()
        self.assertEqual(round(run("sitereport", site)["groundElevationM"]), 342)
        self.assertNotIn("first-key", str([core.QgsSettings().value(key) for key in core.QgsSettings().allKeys()]))


outcome = unittest.main(exit=False, verbosity=2).result
# QGIS's own teardown may crash under Python.
os._exit(not outcome.wasSuccessful())
