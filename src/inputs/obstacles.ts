import * as z from "zod";
import { numberIn } from "./fields.js";
import { orPointFeature, placeFields } from "./site.js";

const heightM = numberIn(0, 3000, { title: "Height above the ground", unit: "m" });

const obstacleSchema = orPointFeature(z.strictObject({ ...placeFields, heightM }), "Obstacle");

export const obstaclesSchema = z.array(obstacleSchema).max(100000).meta({ title: "Obstacles", advanced: true });

export type Obstacles = z.output<typeof obstaclesSchema>;
