// Stands in for Tampermonkey, which is closed source, with each fault in docs/tampermonkey.md that
// is Tampermonkey's own. It runs in Node and in an extension.
import { headerValues, mainEntry, parseHeader } from '../../../shared/userscript/header.ts';

interface Script {
  source: string;
  lastModified: number;
  values: Record<string, unknown>;
  externals: Record<string, string>;
  trashed?: boolean;
}
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Message = Record<string, any>;

const field = (source: string, key: string) => mainEntry(parseHeader(source), key)?.value;

export class StandIn {
  scripts = new Map<string, Script>();
  readonly requests: Message[] = [];
  /** After this long without a request it sleeps, and requests hang until `wake`. */
  sleepsAfterMs = 30_000;
  /** While set, it acknowledges a write and stores nothing. */
  dropsWrites = false;
  /** While set, it refuses a write with this bare string. */
  refusal: string | undefined;
  private lastRequest: number | undefined;
  private sleepers: (() => void)[] = [];

  constructor(private readonly now = () => Date.now()) {}

  async install(source: string, values = {}) {
    const id = crypto.randomUUID();
    const externals = {};
    for (const url of headerValues(parseHeader(source), 'require')) {
      externals[url] = await (await fetch(url)).text();
    }
    this.scripts.set(id, { source, values, externals, lastModified: Date.now() });
    return id;
  }

  edit(id: string, source: string) {
    Object.assign(this.scripts.get(id)!, { source, lastModified: Date.now() });
  }

  trash(id: string) {
    this.scripts.get(id)!.trashed = true;
  }

  wake() {
    this.lastRequest = undefined;
    for (const resume of this.sleepers.splice(0)) resume();
  }

  async answer(request: Message): Promise<Message> {
    this.requests.push(request);
    if (this.now() - (this.lastRequest ?? Infinity) >= this.sleepsAfterMs) {
      await new Promise<void>((resume) => this.sleepers.push(resume));
    }
    this.lastRequest = this.now();
    return { messageId: request.messageId, ...this.act(request) };
  }

  private act(request: Message): Message {
    const [id, part, url = ''] = String(request.path).split('/');
    const script = this.scripts.get(id);
    switch (request.action) {
      case 'options':
        return { allow: ['options', 'list', 'get', 'patch', 'put', 'delete'] };
      case 'list':
        return { list: this.list() };
      case 'get':
        if (part === 'storage') return { value: JSON.stringify(script?.values ?? {}) };
        return this.get(script, part === 'source' ? undefined : decodeURIComponent(url), request);
      case 'patch':
        if (!script) return { error: { number: 404, message: 'Not found' } };
        if (this.refusal) return { error: this.refusal };
        return this.dropsWrites ? {} : this.patch(script, part, decodeURIComponent(url), request);
      default:
        return { error: { number: 405, message: 'Method Not Allowed' } };
    }
  }

  private list() {
    return [...this.scripts]
      .filter(([, { trashed }]) => !trashed)
      .map(([id, { source, values, externals }]) => ({
        name: field(source, 'name'),
        namespace: field(source, 'namespace'),
        path: `${id}/source`,
        storage: Object.keys(values).length > 0 ? `${id}/storage` : undefined,
        requires: Object.keys(externals).map((url) => `${id}/external/${encodeURIComponent(url)}`),
      }));
  }

  private get(script: Script | undefined, url: string | undefined, { ifModifiedSince }: Message) {
    const value = url === undefined ? script?.source : script?.externals[url];
    if (!script || value === undefined) return { error: { number: 404, message: 'Not found' } };
    const { lastModified } = script;
    return lastModified <= ifModifiedSince ? { lastModified } : { lastModified, value };
  }

  private patch(script: Script, part: string, url: string, { value, lastModified }: Message) {
    if (part === 'storage') script.values = { ...JSON.parse(value) };
    else if (part === 'external') script.externals[url] = value;
    else if (!field(value, 'name')) return { error: { number: 400, message: 'Invalid script' } };
    else {
      if (field(value, 'version') !== field(script.source, 'version')) script.externals = {};
      script.source = value.replace(/^\uFEFF/, '');
      script.lastModified = lastModified ?? Date.now();
      script.trashed = false;
    }
    return {};
  }
}
