import { call, type JobStatus, keyHeaders, outputLinks } from "./api.js";
import { element } from "./dom.js";

/** A plain link cannot carry the key, so with one the file is fetched first. */
async function saveWithKey(href: string, download: string): Promise<void> {
  const url = URL.createObjectURL(await (await call(href)).blob());
  element("a", { href: url, download }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export const downloadLinks = (job: JobStatus): HTMLElement[] =>
  outputLinks(job).map(({ href, title: download = "" }) => {
    const link = element("a", { href, download }, download);
    link.onclick = (event) => {
      if (!("X-API-Key" in keyHeaders())) return;
      event.preventDefault();
      saveWithKey(href, download).catch(({ message }) => link.after(element("p", { className: "error" }, message)));
    };
    return link;
  });
