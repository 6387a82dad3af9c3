import { BridgeError, Code, messageOf } from '../../shared/protocol/errors.ts';
import type { Internals, Script } from './internals.ts';

// Less than the bridge waits, so that nothing is written after the editor was told it failed.
const DOWNLOAD_MS = 20_000;
const NO_HEADER =
  'Greasemonkey would miss this header, and run the script on every site. Write "// ==UserScript==" and "// ==/UserScript==" exactly so, each at the start of a line.';

export interface Downloaded {
  header: object;
  files: object;
}

/** Parses a source and fetches the files that it names, apart from those that `current` holds. */
export async function download(
  internals: Internals,
  source: string,
  current?: Script,
): Promise<Downloaded> {
  // Greasemonkey runs a script on every site if it finds no header, and a BOM hides the header.
  const readable = source.replace(/^\uFEFF/, '');
  if (!internals.extractMeta(readable)) throw new BridgeError(Code.invalid, NO_HEADER);
  const url = current?.downloadUrl ?? null;
  const downloader = new internals.UserScriptDownloader();
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    downloader.setScriptUrl(url);
    downloader.setScriptContent(readable);
    if (current) {
      const resources = Object.values(current.resources);
      downloader.setKnownRequires(current.requiresContent);
      downloader.setKnownResources(Object.fromEntries(resources.map((it) => [it.url, it])));
      const { iconUrl } = internals.parseUserScript(current.content, url);
      downloader.setKnownIcon(iconUrl, current.iconBlob);
    }
    await new Promise((resolve, reject) => {
      const tooSlow = new Error(
        'its @require, @resource or @icon files take too long to download.',
      );
      timer = setTimeout(reject, DOWNLOAD_MS, tooSlow);
      downloader.start().then(resolve, reject);
    });
    const files = { ...(await downloader.details()), content: source };
    return { header: await downloader.scriptDetails, files };
  } catch (error) {
    throw new BridgeError(Code.invalid, `Greasemonkey refused the script: ${reasonOf(error)}`);
  } finally {
    clearTimeout(timer);
  }
}

function reasonOf(error: unknown): string {
  const { failedDownloads } = Object(error) as { failedDownloads?: { url: string }[] };
  if (!failedDownloads) return messageOf(error);
  return `it can't download ${failedDownloads.map(({ url }) => url).join(', ')}. Check that address.`;
}
