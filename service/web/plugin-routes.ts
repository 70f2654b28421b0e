import { Router } from "express";
import type { ServiceContext } from "../http/context.js";
import { PLUGIN_ZIP, pluginRepository, pluginZip } from "./plugin-package.js";

export function pluginRoutes({ baseUrl }: ServiceContext): Router {
  return Router()
    .get(
      "/qgis/plugins.xml",
      (request, response) =>
        void response.type("application/xml").send(pluginRepository(`${baseUrl(request)}/qgis/${PLUGIN_ZIP}`)),
    )
    .get(
      `/qgis/${PLUGIN_ZIP}`,
      async (request, response) =>
        void response.attachment(PLUGIN_ZIP).send(Buffer.from(await pluginZip(baseUrl(request)))),
    );
}
