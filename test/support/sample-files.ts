// One clean file of each text format. The patterns all describe the same antenna.
const range = (from: number, to: number, step = 1) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => from + i * step);
const signed = (angleDeg: number) => ((angleDeg + 540) % 360) - 180;
const lines = (...parts: (string | string[])[]) => `${parts.flat().join("\n")}\n`;

/** Lopsided, so that a mirrored reading shows: 0.1 dB a degree clockwise, 0.2 dB the other way. */
const sampleHorizontalDb = (azimuthDeg: number) =>
  -Math.min(18, signed(azimuthDeg) * (signed(azimuthDeg) < 0 ? -0.2 : 0.1));
/** The beam points 4° down. Elevations are positive upwards. */
const sampleVerticalDb = (elevationDeg: number) => -Math.min(30, Math.abs(signed(elevationDeg) + 4) * 0.5);

const field = (db: number) => (10 ** (db / 20)).toFixed(6);

export const SAMPLES = {
  qth: "Mont Salève\n46.1375\n-6.1875\n30.5m\n",
  lrp: "15.000 ; permittivity\n0.005\n301.000\n647.500\n6\n1\n0.50\n0.90\n460.5 ; ERP\n",
  az: lines(
    "0.0",
    range(0, 359).map((a) => `${a} ${field(sampleHorizontalDb(a))}`),
  ),
  el: lines(
    "0.0 0.0",
    range(-10, 90, 0.5).map((a) => `${a.toFixed(1)} ${field(sampleVerticalDb(-a))}`),
  ),
  msi: lines(
    "NAME Paneel für Tests\nFREQUENCY 900\nGAIN 15.5 dBi\nTILT ELECTRICAL\nHORIZONTAL 360",
    range(0, 359).map((a) => `${a} ${(-sampleHorizontalDb(a)).toFixed(2)}`),
    "VERTICAL 360",
    range(0, 359).map((a) => `${a} ${(-sampleVerticalDb(-a)).toFixed(2)}`),
  ),
  ant: lines(
    range(0, 359).map((a) => sampleHorizontalDb(a).toFixed(1)),
    range(0, 359).map((i) => sampleVerticalDb(90 - i).toFixed(1)),
  ),
  adf: lines(
    "REVNUM:,NSMA WG16.99.050\nLOWFRQ:,870\nHGHFRQ:,960\nGUNITS:,DBI/DBR\nMDGAIN:,15.5\nPATFRE:,900",
    "PATCUT:,H\nPOLARI:,V/V\nNUPOIN:,360",
    range(-179, 180).map((a) => `${a},${sampleHorizontalDb(a).toFixed(2)},`),
    "PATCUT:,V\nPOLARI:,V/V\nNUPOIN:,360",
    range(-179, 180).map((a) => `${a},${sampleVerticalDb(a).toFixed(2)},`),
    "ENDFIL:,EOF",
  ),
  colors: "; levels\n+0: 255, 0, 0\n-10: 255, 128, 0 ; Très bon\n-20.5: 0, 0, 255\n",
  cities: "Genève, 46.2044, -6.1432\nTinton Falls, 40 16 48, 74 05 38\n",
  udt: "40.3218, 74.1325, 100.5 meters\n40.3219, 74.1315, 300\n",
  ungenerate:
    "1 -0.745E+02 0.405E+02\n-0.74E+02 0.40E+02\n-74.5 40.25\n-75.0 41.0\nEND\n-99999\n1.5 2.5\n3.5 4.5\nEND\nEND\n",
  csv: "name,lat,lon,height (m)\nSalève,46.1375,6.1875,30.5\nDôle,46.4253,6.0994,12\n",
};
