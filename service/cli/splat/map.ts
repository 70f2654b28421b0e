// The map of -o, and the files that place it.
import { basename } from "node:path";
import type { Link } from "../../../src/analysis/link.js";
import { InputError } from "../../../src/errors.js";
import { overlayKml } from "../../../src/formats/kml.js";
import { bandInfo, type RasterSite, writeRaster } from "../../../src/formats/raster-file.js";
import { geoText } from "../../../src/formats/xastir.js";
import type { Bounds } from "../../../src/geo/geodesy.js";
import { forEachSharedRun, type Grid, gridBounds, MAX_CELLS } from "../../../src/geo/grid.js";
import { emptyBand, type Raster } from "../../../src/geo/raster.js";
import { cssColor } from "../../../src/render/color.js";
import { type ColorScale, colorScale } from "../../../src/render/color-scale.js";
import { linkPaths } from "../../../src/render/link-map.js";
import { paintMarks } from "../../../src/render/map.js";
import type { MapLayers } from "../../../src/render/map-layers.js";
import { SIGHT_COLORS } from "../../../src/render/palettes.js";
import { drawingPicture, type Picture, writePicture } from "../../../src/render/picture.js";
import type { MapValues } from "./coverage.js";
import { mapGrid } from "./extent.js";
import { colorKey, paintGround, paintValues, STRIP_PX } from "./map-image.js";
import { namedFile } from "./search.js";
import type { Session } from "./session.js";

export interface MapRequest {
  /** Without -o, the map is named after this. */
  defaultStem: string;
  boxes: Bounds[];
  sites: RasterSite[];
  /** How many of the sites, from the first, are transmitters. */
  transmitterCount: number;
  links: Link[];
  values?: MapValues;
}

async function layersOf({ flags, warnings }: Session, bounds: Bounds): Promise<Partial<MapLayers>> {
  if (!flags.s && !flags.b) return {};
  const { layersWithin, loadLayers } = await import("../../../src/render/map-layers.js");
  const sources = (flag: "s" | "b") => flags[flag]?.map((path) => ({ file: namedFile(path, `-${flag}`) }));
  const within = layersWithin(await loadLayers({ cities: sources("s"), boundaries: sources("b") }), bounds);
  warnings.push(...within.warnings);
  return within.layers;
}

function onGrid(grid: Grid, { grid: own, bands: [{ quantity, values }] }: Raster): Raster {
  const moved = emptyBand(grid);
  forEachSharedRun(grid, own, (to, from, length) => moved.set(values.subarray(from, from + length), to));
  return { grid, bands: [{ quantity, values: moved }] };
}

async function drawPicture(
  session: Session,
  request: MapRequest,
  grid: Grid,
  elevationsM: Float32Array,
  scale: ColorScale | undefined,
): Promise<Picture> {
  const { flags } = session;
  const { sites, links, values } = request;
  const { width, height } = grid;
  const hasStrip = scale && scale.quantity !== "line-of-sight" && !(flags.geo || flags.kml || flags.r);
  const pixels = new Uint32Array(width * (height + (hasStrip ? STRIP_PX : 0)));
  paintGround(pixels, elevationsM, flags.ngs === true);
  if (values && scale) paintValues(pixels, grid, values.raster, scale);
  const view = { bounds: gridBounds(grid), width, height };
  const paths =
    flags.n || flags.N ? [] : links.flatMap((link, i) => linkPaths(link, cssColor(SIGHT_COLORS[1 << (i % 4)])));
  await paintMarks({ width, height, pixels }, view, { ...(await layersOf(session, view.bounds)), sites, paths }, [], 1);
  if (hasStrip) pixels.set((await drawingPicture(colorKey(scale, width, STRIP_PX))).pixels, width * height);
  return { width, height: pixels.length / width, pixels };
}

export async function addMap(session: Session, request: MapRequest): Promise<void> {
  const { flags, files, context, resolutionArcsec } = session;
  const { sites, values } = request;
  const given = flags.o || request.defaultStem;
  const [, stem = given, written = "ppm"] = /^(.+)\.(ppm|png|tiff?)$/i.exec(given) ?? [];
  const [path, format] = [`${stem}.${written}`, written.toLowerCase()];
  const grid = mapGrid(request.boxes, resolutionArcsec);
  if (grid.width * grid.height > MAX_CELLS)
    throw new InputError(`the map would pass the limit of ${MAX_CELLS / 1e6} million pixels.`, "-R");
  const { elevationsM, credit, warnings } = await context.terrain.read(grid, { missingTerrain: "sea" });
  session.warnings.push(...warnings);
  const scale =
    values && colorScale(bandInfo(values.raster.bands[0]), values.style, sites.slice(0, request.transmitterCount));
  if (format === "ppm" || format === "png") {
    const picture = await drawPicture(session, request, grid, elevationsM, scale);
    files.set(path, { what: "Map", content: (to) => writePicture(to, picture, format) });
  } else {
    if (flags.geo || flags.kml)
      throw new InputError("a GeoTIFF holds values and places itself. -geo and -kml go with .ppm or .png.", "-o");
    const raster: Raster = values
      ? onGrid(grid, values.raster)
      : { grid, bands: [{ quantity: "elevation", values: elevationsM }] };
    files.set(path, {
      what: "Map",
      content: (to) => writeRaster(to, raster, { style: values?.style, sites, attribution: credit.attribution }),
    });
  }
  const bounds = gridBounds(grid);
  if (flags.geo)
    files.set(`${stem}.geo`, { what: "Georeference", content: geoText(path, bounds, grid.width, grid.height) });
  if (!flags.kml) return;
  const keyPath = scale && scale.quantity !== "line-of-sight" && !flags.r ? `${stem}-ck.${written}` : undefined;
  if (scale && keyPath) {
    const key = await drawingPicture(colorKey(scale, 100, 480));
    files.set(keyPath, { what: "Colour key", content: (to) => writePicture(to, key, format as "ppm" | "png") });
  }
  const href = (to: string): string => encodeURIComponent(basename(to));
  const overlay = {
    name: scale?.title ?? "Terrain",
    bounds,
    imageHref: href(path),
    legendHref: keyPath && href(keyPath),
    sites: sites.map((site) => ({ name: "", ...site })),
  };
  files.set(`${stem}.kml`, { what: "KML file", content: overlayKml(overlay) });
}
