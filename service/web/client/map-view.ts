// The map: terrain, streets, a result's tiles, lines, and markers that move by pointer or by key.
import type { FeatureCollection } from "geojson";
import * as maplibre from "maplibre-gl";
import { BASE_URL, keyHeaders } from "./api.js";
import { element } from "./dom.js";

export interface Place {
  lat: number;
  lon: number;
}

export interface TileJson {
  tiles: string[];
  bounds: [number, number, number, number];
  minzoom: number;
  maxzoom: number;
  attribution: string;
}

export interface Pin extends Place {
  text: string;
  title: string;
  isReceiver?: boolean;
  onMove(place: Place, isMoving: boolean): void;
}

const NO_FEATURES: FeatureCollection = { type: "FeatureCollection", features: [] };
const KEY_STEPS_PX: Record<string, [number, number]> = {
  ArrowLeft: [-8, 0],
  ArrowRight: [8, 0],
  ArrowUp: [0, -8],
  ArrowDown: [0, 8],
};
/** A result whose tiles have not all come by then is shown as it is. */
const PATIENCE_MS = 3000;

export function placeOf(lngLat: maplibre.LngLat): Place {
  const { lat, lng } = lngLat.wrap();
  return { lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) };
}

const rasterSource = ({
  tiles,
  bounds,
  minzoom,
  maxzoom,
  attribution,
}: TileJson): maplibre.RasterSourceSpecification => ({
  type: "raster",
  tileSize: 256,
  tiles,
  bounds,
  minzoom,
  maxzoom,
  attribution,
});

export class MapView {
  readonly map: maplibre.Map;
  readonly ready: Promise<unknown>;
  #markers: maplibre.Marker[] = [];
  #shown: string[] = [];
  #layerCount = 0;
  #opacity = 0.7;

  constructor(terrain: TileJson) {
    const streets = document.documentElement.dataset.streetMap as string;
    const attribution = streets.includes("openstreetmap") ? "© OpenStreetMap contributors" : "";
    this.map = new maplibre.Map({
      container: "map",
      bounds: terrain.bounds,
      dragRotate: false,
      transformRequest: (url) => ({ url, headers: url.startsWith(`${BASE_URL}/tiles/terrain/`) ? keyHeaders() : {} }),
      style: {
        version: 8,
        sources: {
          terrain: rasterSource(terrain),
          streets: { type: "raster", tileSize: 256, tiles: [streets], maxzoom: 19, attribution },
          matrix: { type: "geojson", data: NO_FEATURES },
          link: { type: "geojson", data: NO_FEATURES },
        },
        layers: [
          { id: "terrain", type: "raster", source: "terrain" },
          { id: "streets", type: "raster", source: "streets", layout: { visibility: "none" } },
          {
            id: "unusable",
            type: "line",
            source: "matrix",
            filter: ["!", ["get", "usable"]],
            paint: { "line-color": "#b3261e", "line-width": 2, "line-dasharray": [2, 2] },
          },
          {
            id: "casing",
            type: "line",
            source: "matrix",
            filter: ["get", "usable"],
            paint: { "line-color": "#fff", "line-width": 6 },
          },
          {
            id: "usable",
            type: "line",
            source: "matrix",
            filter: ["get", "usable"],
            paint: { "line-color": "#0b62b0", "line-width": 3 },
          },
          { id: "link", type: "line", source: "link", paint: { "line-color": "#1c2733", "line-width": 2.5 } },
        ],
      },
    });
    this.map.addControl(new maplibre.NavigationControl({ showCompass: false })).addControl(new maplibre.ScaleControl());
    this.ready = this.map.once("style.load");
  }

  showStreets(isOn: boolean): void {
    this.map.setLayoutProperty("streets", "visibility", isOn ? "visible" : "none");
  }

  showLines(source: "matrix" | "link", lines = NO_FEATURES): void {
    this.map.getSource<maplibre.GeoJSONSource>(source)?.setData(lines);
  }

  setOpacity(opacity: number): void {
    this.#opacity = opacity;
    for (const id of this.#shown.slice(0, 1)) this.map.setPaintProperty(id, "raster-opacity", opacity);
  }

  /** The old tiles stay until the new ones have come, so that nothing flickers. */
  async showTiles(tileJson?: TileJson): Promise<void> {
    const { map } = this;
    const id = `result-${this.#layerCount++}`;
    if (tileJson) {
      const paint = {
        "raster-opacity": 0.001,
        "raster-opacity-transition": { duration: 0 },
        "raster-fade-duration": 0,
        "raster-resampling": "nearest",
      } as const;
      map.addSource(id, rasterSource(tileJson)).addLayer({ id, type: "raster", source: id, paint }, "unusable");
      this.#shown.push(id);
      const endMs = performance.now() + PATIENCE_MS;
      do await new Promise((resume) => setTimeout(resume, 20));
      while (map.getSource(id) && !map.isSourceLoaded(id) && performance.now() < endMs);
    }
    for (const old of this.#shown.splice(0, tileJson ? this.#shown.indexOf(id) : Infinity))
      map.removeLayer(old).removeSource(old);
    this.setOpacity(this.#opacity);
  }

  #marker({ lat, lon, text, title, isReceiver, onMove }: Pin): maplibre.Marker {
    const button = element(
      "button",
      { type: "button", className: `marker${isReceiver ? " receiver" : ""}`, title },
      text,
    );
    const marker = new maplibre.Marker({ element: button, draggable: true }).setLngLat([lon, lat]).addTo(this.map);
    button.ariaLabel = `${title}. Drag it, or move it with the arrow keys.`;
    const report = (isMoving: boolean): void => onMove(placeOf(marker.getLngLat()), isMoving);
    marker.on("drag", () => report(true));
    marker.on("dragend", () => report(false));
    button.addEventListener("click", (event) => event.stopPropagation());
    button.addEventListener("keyup", ({ key }) => key in KEY_STEPS_PX && report(false));
    button.addEventListener(
      "keydown",
      (event) => {
        const step = KEY_STEPS_PX[event.key];
        if (!step) return;
        event.preventDefault();
        event.stopImmediatePropagation();
        const { x, y } = this.map.project(marker.getLngLat());
        marker.setLngLat(this.map.unproject([x + step[0], y + step[1]]));
        report(true);
      },
      { capture: true },
    );
    return marker;
  }

  showPins(pins: Pin[]): void {
    for (const marker of this.#markers) marker.remove();
    const isPlace = ({ lat, lon }: Place): boolean => Math.abs(lat) <= 90 && Number.isFinite(lon);
    this.#markers = pins.filter(isPlace).map((pin) => this.#marker(pin));
  }
}
