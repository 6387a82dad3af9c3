import { ALL, BIG_THREE, PG, REAL, SC, TM, VM, type Dialect, type Kind } from './dialects.ts';

export interface KeyValue {
  name: string;
  doc: string;
  managers: readonly Kind[];
  /** What people write when they mean this value. */
  mistakes?: string[];
}

export interface HeaderKey {
  name: string;
  doc: string;
  /** Empty for a key that only people and script sites read. */
  managers: readonly Kind[];
  /** It only describes the script, so a manager that passes over it loses nothing. */
  descriptive?: boolean;
  /** A second line of it has no effect. */
  single?: boolean;
  /** It takes no value. */
  flag?: boolean;
  /** The value, or its first word, is one of these. */
  values?: KeyValue[];
}

type Managers = readonly Kind[];
const key = (name: string, managers: Managers, doc: string, more = {}): HeaderKey => ({
  name,
  managers,
  doc,
  ...more,
});
const about = (name: string, managers: Managers, doc: string): HeaderKey =>
  key(name, managers, doc, { descriptive: true });
const value = (name: string, managers: Managers, doc: string, ...mistakes: string[]): KeyValue => ({
  name,
  managers,
  doc,
  mistakes,
});
const single = true;
const flag = true;

// prettier-ignore
const SCRIPT_KEYS: HeaderKey[] = [
  key('name', ALL, 'What the script is called. `@name:de` gives a translation.', { single }),
  key('namespace', ALL, 'With `@name`, tells this script from others when it is installed.', { single }),
  key('version', ALL, 'An update is installed only when its version is higher.', { single }),
  about('description', ALL, 'One line on what the script does. `@description:de` gives a translation.'),
  key('match', ALL, 'Pages to run on, as `scheme://host/path`, such as `https://*.example.com/*`.'),
  key('include', ALL, 'Pages to run on: a whole address with `*` for any text, or a `/regular expression/`.'),
  key('exclude', ALL, 'Pages never to run on, written like `@include`. It beats every other pattern.'),
  key('exclude-match', [VM, PG], 'Pages never to run on, written like `@match`.'),
  key('grant', ALL, "Gives the script one of the manager's functions. `none` gives it none, and runs it with the page's own globals."),
  key('require', ALL, 'A script that is downloaded once, and runs before this one in the same scope.'),
  key('resource', REAL, 'A name and an address. The file is downloaded once, for `GM_getResourceText` and `GM_getResourceURL`.'),
  key('connect', [TM, SC], 'A host that `GM_xmlhttpRequest` may reach, with its subdomains. Also `self` or `*`.'),
  key('run-at', ALL, 'The earliest moment at which the script starts.', { single, values: [
    value('document-start', ALL, 'As early as possible. The page may have no `head` yet.'),
    value('document-body', [...BIG_THREE, PG], 'Once `body` exists.'),
    value('document-end', ALL, 'Once the HTML is parsed, at `DOMContentLoaded`.', 'document-ready', 'domcontentloaded'),
    value('document-idle', ALL, 'Some time after `DOMContentLoaded`.', 'document-load', 'document-loaded', 'document-complete'),
    value('context-menu', [TM, SC], "When it is chosen in the page's context menu."),
  ] }),
  key('noframes', ALL, 'Runs in the top page only, not in its frames.', { flag }),
  key('inject-into', [VM, SC], 'Which JavaScript world the script runs in.', { single, values: [
    value('page', [VM, SC], "The page's own, with its globals."),
    value('content', [VM, SC], 'An isolated one that shares only the DOM.'),
    value('auto', [VM, SC], "The page's if its security policy allows, or else the isolated one."),
  ] }),
  key('sandbox', [TM], 'What the script needs to reach, from which its world is chosen.', { single, values: [
    value('raw', [TM], "It must run in the page's own world."),
    value('JavaScript', [TM], 'It needs `unsafeWindow`.'),
    value('DOM', [TM], 'It needs only the DOM.'),
  ] }),
  key('run-in', [TM, SC], 'Limits the script to `normal-tabs`, `incognito-tabs` or a container.'),
  key('unwrap', BIG_THREE, 'Runs the code as it is in the page, with no wrapper and no GM functions.', { flag }),
  key('top-level-await', [VM], 'Allows `await` outside a function.', { flag }),
  key('webRequest', [TM], 'Rules for `GM_webRequest` as JSON, in force before the script starts.'),
  key('nocompat', [TM], 'Turns off the workarounds for scripts written for other browsers.'),
  key('require-css', [SC], 'A style sheet that is downloaded once and added to the page.'),
  key('early-start', [SC], "With `document-start`, runs before the page's own scripts.", { flag }),
  key('background', [SC], 'Runs in the background instead of on pages.', { flag }),
  key('crontab', [SC], 'Runs in the background, on this cron schedule.'),
  key('storageName', [SC], 'Scripts with the same storage name share their values.', { single }),
  key('cloudCat', [SC], 'The script can be exported to run on a server.'),
  key('exportValue', [SC], 'The stored values that go with an export to a server.'),
  key('exportCookie', [SC], 'The cookies that go with an export to a server.'),
  about('downloadURL', BIG_THREE, 'Where an update is downloaded from.'),
  about('updateURL', BIG_THREE, 'Where the header is fetched from, to see if there is an update.'),
  about('author', BIG_THREE, 'Who wrote the script.'),
  about('icon', REAL, "The address of the script's icon."),
  ...['iconURL', 'defaulticon'].map((name) => about(name, [TM, SC], 'Another name for `@icon`.')),
  ...['icon64', 'icon64URL'].map((name) => about(name, [TM, SC], 'An icon of 64 by 64 pixels.')),
  about('homepageURL', REAL, "The script's home page."),
  ...['homepage', 'website', 'source'].map((name) => about(name, BIG_THREE, 'Another name for `@homepageURL`.')),
  about('supportURL', BIG_THREE, 'Where to report a problem.'),
  about('tag', BIG_THREE, "A label for the manager's list of scripts."),
  about('antifeature', BIG_THREE, 'Discloses something that serves the author, such as `ads` or `tracking`.'),
  about('copyright', [TM, SC], 'A copyright notice.'),
  ...['license', 'licence'].map((name) => about(name, [], 'The terms under which others may use the code.')),
  ...['compatible', 'incompatible'].map((name) => about(name, [], `A browser that the script is ${name} with.`)),
  about('contributor', [], 'Someone who helped write the script.'),
  about('contributionURL', [], 'Where to donate to the author.'),
  about('contributionAmount', [], 'A suggested donation.'),
  about('installURL', [], 'An old name for `@downloadURL`.'),
];

const ST: Managers = ['stylus'];
const VARIABLE_TYPES = [
  value('text', ST, 'Any text.'),
  value('color', ST, 'A colour, with a picker.'),
  value('checkbox', ST, '0 or 1.'),
  value('select', ST, 'One of a JSON list or object.'),
  value('number', ST, 'A number, as `[default, min, max, step, "unit"]`.'),
  value('range', ST, 'A number with a slider, written like `number`.'),
  value('image', ST, 'One of several image addresses.'),
  value('dropdown', ST, 'One of several pieces of CSS. For `@advanced` only.'),
];

// prettier-ignore
const STYLE_KEYS: HeaderKey[] = [
  key('name', ST, 'What the style is called.'),
  key('namespace', ST, 'With `@name`, tells this style from others when it is installed.'),
  key('version', ST, 'An update is installed only when its version is higher.'),
  about('description', ST, 'What the style does.'),
  about('author', ST, 'Who wrote the style, as `Name <mail> (address)`.'),
  about('homepageURL', ST, "The style's home page."),
  about('supportURL', ST, 'Where to report a problem.'),
  about('updateURL', ST, 'Where an update is downloaded from.'),
  about('license', ST, 'The terms under which others may use the style.'),
  key('preprocessor', ST, 'What the style is compiled with, and so how it reads its variables.', { values: [
    value('default', ST, 'Plain CSS. A variable is `var(--name)`.'),
    value('uso', ST, 'A variable is `/*[[name]]*/`, replaced as text.'),
    value('less', ST, 'Less. A variable is `@name`.'),
    value('stylus', ST, 'The Stylus language. A variable is `name`.'),
  ] }),
  key('var', ST, 'A setting that the user can change: its type, name, label and default.', { values: VARIABLE_TYPES }),
  key('advanced', ST, 'A setting in the older xStyle form.', { values: VARIABLE_TYPES }),
];

export const keysFor = ({ kind }: Dialect): HeaderKey[] =>
  kind === 'stylus' ? STYLE_KEYS : SCRIPT_KEYS;

const SPELLINGS: Record<Dialect['keySpelling'], (name: string) => string> = {
  exact: (name) => name,
  camel: (name) => name.replace(/[-_]\w/g, (joint) => joint.slice(1).toUpperCase()),
  'any-case': (name) => name.toLowerCase(),
};

/** The key that this manager takes a written name for. It may be one that only others know. */
export function keyNamed(written: string, dialect: Dialect): HeaderKey | undefined {
  const spell = SPELLINGS[dialect.keySpelling];
  const wanted = spell(written);
  return keysFor(dialect).find(({ name }) => spell(name) === wanted);
}
